use izm_flow::IzmFlow;

async fn misuse(meter: IzmFlow<meterc_runtime::Tokio>) {
    meter.set_pipe_diameter(50.0).await.unwrap();
}

fn main() {}
