//! A modem's replies.

#[derive(regular_dfa::Parse)]
#[regular(terminator = literal("\r\n"))]
pub enum Reply<'a> {
    #[regular(regex(r"\+CSQ: (?<rssi>[0-9]{1,2})(?:,(?<ber>[0-9]{1,2}))?"))]
    Signal { rssi: u8, ber: Option<u8> },
    #[regular(regex(r"\+CME ERROR: (.+)"))]
    Failure(&'a str),
    #[regular(literal("OK"))]
    Done,
}
