use protei::Protei;

async fn misuse(meter: Protei<meterc_runtime::Tokio>) {
    meter.events().await.unwrap();
}

fn main() {}
