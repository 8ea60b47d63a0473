//! The manual's `console` blocks show what the command really prints.

use crate::regular;

#[test]
fn console_blocks_are_true() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    let docs =
        std::fs::read_dir(format!("{root}/docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.is_file()).chain([format!("{root}/README.md").into()]);
    let text: String =
        pages.map(|page| std::fs::read_to_string(page).unwrap().replace("\r\n", "\n")).collect();
    let blocks = text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let transcripts: Vec<&str> =
        blocks.flat_map(|block| block.split("$ regular ").skip(1)).collect();
    assert!(transcripts.len() >= 10);
    for transcript in transcripts {
        let (line, shown) = transcript.split_once('\n').unwrap();
        let arguments: Vec<&str> =
            line.split(' ').map(|argument| argument.trim_matches('\'')).collect();
        let output = regular(&arguments);
        assert_eq!(output.err + &output.out, shown, "{line}");
    }
}
