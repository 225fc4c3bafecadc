//! Between URIs and paths. A URI that goes back to the client is built from one of its own, never from a path, which
//! would respell its host or its drive.

use std::path::{Path, PathBuf};

use lsp_types::Url;
use percent_encoding::percent_decode_str;

/// `None` unless it names a file that this process can reach.
pub(super) fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// Clients differ in which characters they escape, and in the case of an escape and of a drive's letter.
pub(super) fn are_same(one: &Url, other: &Url) -> bool {
    let path = |uri: &Url| {
        let mut path: Vec<u8> = percent_decode_str(uri.path()).collect();
        if let [b'/', drive, b':', ..] = &mut path[..] {
            drive.make_ascii_lowercase();
        }
        path
    };
    (one.scheme(), one.authority(), one.query()) == (other.scheme(), other.authority(), other.query())
        && path(one) == path(other)
}

pub(super) fn below(folder: &Url, relative: &Path) -> Option<Url> {
    let (mut uri, names) = (folder.clone(), relative.iter().map(|name| name.to_str()).collect::<Option<Vec<_>>>()?);
    uri.path_segments_mut().ok()?.pop_if_empty().extend(names);
    Some(uri)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_file_are_the_same() {
        let same = |other| are_same(&Url::parse("file:///C:/Léx.g4").unwrap(), &Url::parse(other).unwrap());
        let others = ["file:///c%3A/L%c3%a9x.g4", "file:///C:/léx.g4", "git:///C:/Léx.g4"];
        assert_eq!(others.map(same), [true, false, false]);
    }

    #[test]
    fn a_folders_spelling_is_kept_and_a_remote_one_has_no_path() {
        let folder = Url::parse("file://server/share/c%3A/").unwrap();
        assert_eq!(below(&folder, Path::new("a b/#.cfg")).unwrap().as_str(), "file://server/share/c%3A/a%20b/%23.cfg");
        assert_eq!(path_of(&Url::parse("vscode-vfs:///c:/home/a.cfg").unwrap()), None);
    }
}
