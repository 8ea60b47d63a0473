//! From the bytes that an editor or a spreadsheet saved, to text with `\n` line ends.

use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Error, Result};

/// Windows-1252 from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

pub(super) fn decode(bytes: &[u8]) -> Result<String> {
    let zeros =
        |from: usize| bytes.iter().skip(from).step_by(2).take(256).filter_count(|&&b| b == 0);
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(unreadable("is UTF-32")),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(
                Error::new("this is a workbook or an archive, not text").help("export it as CSV")
            );
        }
        _ if zeros(1) > zeros(0) + 2 => utf16(bytes, u16::from_le_bytes)?,
        _ if zeros(0) > zeros(1) + 2 => utf16(bytes, u16::from_be_bytes)?,
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => windows_1252(bytes)?,
        },
    };
    if text.contains('\0') {
        return Err(unreadable("is not text"));
    }
    // Some tools leave a second byte-order mark, and DOS editors a Ctrl-Z at the end.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty").help("save the machine again"));
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

fn unreadable(why: &str) -> Error {
    Error::new(format!("the file {why}")).help("save it as UTF-8")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().map_vec(|&pair| unit(pair));
    let text = String::from_utf16(&units).ok().filter(|_| rest.is_empty());
    text.ok_or_else(|| unreadable("is damaged UTF-16"))
}

fn windows_1252(bytes: &[u8]) -> Result<String> {
    // Well-formed characters beside a stray byte are damaged UTF-8, not another encoding.
    let wide = bytes.utf8_chunks().any(|chunk| chunk.valid().chars().any(|c| c.len_utf8() > 2));
    if wide {
        let line =
            bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().matches('\n').count());
        return Err(unreadable(&format!("is UTF-8 with a damaged character in line {}", line + 1)));
    }
    let special: Vec<char> = WINDOWS_1252.chars().gather();
    let character = |&byte: &u8| match byte {
        0x80..=0x9F => special[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let text = bytes.iter().map(character).spell();
    let declaration = text.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    let declared = declaration
        .and_then(|(inside, _)| inside.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let known = ["utf-8", "windows-1252", "cp1252", "iso-8859-1", "latin1"];
    match declared.filter(|name| !known.contains(&name.to_ascii_lowercase().as_str())) {
        Some(name) => Err(unreadable(&format!("is in the encoding {}", quoted(name)))),
        None => Ok(text),
    }
}
