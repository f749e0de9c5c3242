//! Compiles the description that the tour uses.

fn main() {
    meterc_codegen::build("../devices/piterflow-sv.yaml");
}
