fn main() {
    meterc_codegen::build("meter.yaml");
}
