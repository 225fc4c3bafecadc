use std::fs;

use cfg_lsp_tests::{Folder, run};

#[test]
fn encoding_and_line_ends_are_written_back() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = Folder::with(&[
        ("wide.cfg", &utf16("\u{feff}S->'é'|S\r\n")),
        ("latin.cfg", b"S->'\xe9'|S\r"),
        ("setup.cfg", b"[a]\nb=c"),
    ]);
    assert_eq!(folder.run("fmt . --check").status, 1);
    assert_eq!(folder.run("fmt .").status, 0);
    assert_eq!(fs::read(folder.path("wide.cfg")).unwrap(), utf16("\u{feff}S -> 'é' | S\r\n"));
    assert_eq!(fs::read(folder.path("latin.cfg")).unwrap(), b"S -> '\xe9' | S\r");
    assert_eq!(fs::read(folder.path("setup.cfg")).unwrap(), b"[a]\nb=c");
    assert_eq!((folder.run("fmt . --check").status, folder.run("fmt setup.cfg").status), (0, 2));
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(run("fmt -", "S->'a'  S|'b'\n").stdout, "S -> 'a' S | 'b'\n");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[("real.cfg", b"S->'a'\n")]);
    fs::set_permissions(folder.path("real.cfg"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.cfg", folder.path("link.cfg")).unwrap();
    assert_eq!(folder.run("fmt link.cfg").status, 0);
    assert!(folder.path("link.cfg").is_symlink());
    assert_eq!(fs::read(folder.path("real.cfg")).unwrap(), b"S -> 'a'\n");
    assert_eq!(fs::metadata(folder.path("real.cfg")).unwrap().permissions().mode() & 0o777, 0o640);
}
