fn main() {
    // Always optimised: the scanner sees every byte of a file, in debug builds too.
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(["src/parser.c", "src/scanner.c"])
        .opt_level(2)
        .compile("cfgrammar");
    for file in ["parser.c", "scanner.c", "characters.h"] {
        println!("cargo:rerun-if-changed=src/{file}");
    }
}
