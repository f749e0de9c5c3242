//! What a description forbids does not compile.

#[test]
fn misuse_is_a_compile_error() {
    trybuild::TestCases::new().compile_fail("tests/drivers/misuse/*.rs");
}
