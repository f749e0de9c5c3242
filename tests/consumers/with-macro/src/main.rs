meterc_macros::driver!("meter.yaml");

fn main() {
    println!("{}", acme::Acme::SERIAL);
}
