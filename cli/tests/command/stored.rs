//! Files that a released command wrote open in every later release. Each folder of
//! `tests/machines/version-1` holds a language, and what commit 6911ab6 wrote for it.

use crate::regular;

#[test]
fn files_of_version_1_read_back_as_their_language() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/machines/version-1");
    let mut count = 0;
    for folder in std::fs::read_dir(root).unwrap().map(|entry| entry.unwrap().path()) {
        let language = std::fs::read_to_string(folder.join("language")).unwrap();
        let files = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for file in files.filter(|path| path.extension().is_some()) {
            let output = regular(&["equiv", &format!("file:{}", file.display()), &language]);
            assert_eq!(output.out, "equivalent\n", "{}: {}", file.display(), output.err);
            count += 1;
        }
    }
    assert!(count >= 59, "only {count} files");
}
