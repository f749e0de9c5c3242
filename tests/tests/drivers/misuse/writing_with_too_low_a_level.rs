use piterflow_sv::PiterflowSv;

async fn misuse(meter: PiterflowSv<meterc_runtime::Tokio>) {
    meter.unlock_pass("1234").await.unwrap().set_pulse_weight(0.5).await.unwrap();
}

fn main() {}
