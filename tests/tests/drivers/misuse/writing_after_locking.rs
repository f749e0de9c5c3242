use izm_flow::IzmFlow;

async fn misuse(meter: IzmFlow<meterc_runtime::Tokio>) {
    let mut setup = meter.unlock_setup().await.unwrap();
    setup.lock().await.unwrap();
    setup.reset_totals().await.unwrap();
}

fn main() {}
