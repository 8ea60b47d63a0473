//! From the bytes that an editor or a spreadsheet saved, to text with `\n` line ends.

use regular_dfa_automata::{Error, Result};

pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let (text, _, is_damaged) = encoding_rs::UTF_8.decode(bytes);
    if is_damaged || text.contains('\0') {
        let line =
            1 + text.split(['\u{FFFD}', '\0']).next().unwrap_or_default().matches('\n').count();
        let cause =
            format!("the file is not UTF-8, or UTF-16 with a byte-order mark: see line {line}");
        return Err(
            Error::new(cause).help("save it as UTF-8; from a spreadsheet, export it as CSV UTF-8")
        );
    }
    // Some tools leave a second byte-order mark, and DOS editors a Ctrl-Z at the end.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty").help("save the machine again"));
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}
