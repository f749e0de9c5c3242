use ultramag::Ultramag;

async fn misuse(meter: Ultramag<meterc_runtime::Tokio>) {
    meter.unlock_switch("1234").await.unwrap().set_interventions(0).await.unwrap();
}

fn main() {}
