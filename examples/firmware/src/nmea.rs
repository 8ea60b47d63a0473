//! The NMEA 0183 sentences of a satellite receiver: GGA, RMC and GSV.
//!
//! A receiver leaves a field empty when it does not know it. Numbers with a point are kept as
//! integers, so no float code is linked.

use regular_dfa::{Parse, language};

language! {
    decimal = regex(br"[0-9]+(?:\.[0-9]+)?");
}

/// The message of a line such as `$GPGSV,1,1,00*79`, if its checksum is right.
pub fn parse(line: &[u8]) -> Option<Message> {
    let Sentence { message, checksum } = Sentence::parse(line).ok()?;
    let [_, counted @ .., _, _, _] = line else { return None };
    (counted.iter().fold(0, |sum, byte| sum ^ byte) == checksum).then_some(message)
}

#[derive(Parse)]
#[regular(regex(br"\$[A-Z]{2}(?<message>[^*]*)\*(?<checksum>[0-9A-F]{2})"))]
struct Sentence {
    message: Message,
    #[regular(radix = 16)]
    checksum: u8,
}

#[derive(Parse, PartialEq)]
#[regular(named)]
pub enum Message {
    #[regular(regex(br"(?x) GGA, (?<time>(?&Time))?, (?:(?<position>(?&Position))|,,,), (?<quality>[0-9]),
        (?<satellites>[0-9]{1,2})?, (?<dilution>(?&decimal))?, (?<altitude>-?(?&decimal))?, M? (?:,[^,]*){4}"))]
    Fix {
        time: Option<Time>,
        position: Option<Position>,
        quality: u8,
        satellites: Option<u8>,
        /// Horizontal, in hundredths.
        #[regular(scale = 2, truncate)]
        dilution: Option<u16>,
        /// In centimetres.
        #[regular(scale = 2, truncate)]
        altitude: Option<i32>,
    },
    #[regular(regex(
        br"(?x) RMC, (?<time>(?&Time))?, (?<status>[AV]), (?:(?<position>(?&Position))|,,,),
        (?<speed>(?&decimal))?, (?<course>(?&decimal))?, (?<date>[0-9]{6})? (?:,[^,]*){2,4}"
    ))]
    Motion {
        time: Option<Time>,
        /// `A` if it is valid, and else `V`.
        #[regular(be)]
        status: u8,
        position: Option<Position>,
        /// In hundredths of a knot.
        #[regular(scale = 2, truncate)]
        speed: Option<u32>,
        /// In hundredths of a degree.
        #[regular(scale = 2, truncate)]
        course: Option<u16>,
        /// The day, the month and the year, with two digits each.
        date: Option<u32>,
    },
    #[regular(regex(
        br"(?x) GSV, (?<parts>[0-9]), (?<part>[0-9]), (?<count>[0-9]{1,2})
        (?:,(?<seen>(?&Satellite)))* (?:,[0-9A-F])?"
    ))]
    InView { parts: u8, part: u8, count: u8, seen: heapless::Vec<Satellite, 4> },
}

#[derive(Parse, PartialEq)]
#[regular(
    regex(br"(?<hour>[0-9]{2})(?<minute>[0-9]{2})(?<millisecond>[0-9]{2}(?:\.[0-9]+)?)"),
    named
)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    #[regular(scale = 3, truncate)]
    pub millisecond: u16,
}

/// Each angle has its degrees, two digits of minutes, and four places of those.
#[derive(Parse, PartialEq)]
#[regular(named)]
#[regular(regex(br"(?<latitude>(?&decimal)),(?<north_or_south>[NS]),(?<longitude>(?&decimal)),(?<east_or_west>[EW])"))]
pub struct Position {
    #[regular(scale = 4, truncate)]
    pub latitude: u32,
    #[regular(be)]
    pub north_or_south: u8,
    #[regular(scale = 4, truncate)]
    pub longitude: u32,
    #[regular(be)]
    pub east_or_west: u8,
}

#[derive(Parse, PartialEq)]
#[regular(
    regex(b"(?<id>[0-9]+),(?<elevation>[0-9]+)?,(?<azimuth>[0-9]+)?,(?<signal>[0-9]+)?"),
    named
)]
pub struct Satellite {
    pub id: u8,
    pub elevation: Option<u8>,
    pub azimuth: Option<u16>,
    pub signal: Option<u8>,
}
