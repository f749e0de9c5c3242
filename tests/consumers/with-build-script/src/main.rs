include!(concat!(env!("OUT_DIR"), "/acme.rs"));

fn main() {
    println!("{}", acme::Acme::SERIAL);
}
