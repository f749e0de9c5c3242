use piterflow_sv::PiterflowSv;

async fn misuse(meter: PiterflowSv<meterc_runtime::Tokio>) {
    meter.password().await.unwrap();
}

fn main() {}
