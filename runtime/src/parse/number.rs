//! Numbers: integers in any radix, fixed point, and raw bytes.
//!
//! They are read from bytes, so they need no check for UTF-8. Types of up to 32 bits share their code.

use core::num::{NonZero, ParseIntError};

use super::group::{Group, Proof};
use crate::portable::target::VECTOR;

/// The error that `core` gives for a text, since only `core` can make one.
macro_rules! error_of {
    ($result:expr) => {
        match $result {
            Err(error) => error,
            Ok(_) => unreachable!(),
        }
    };
}

const EMPTY: ParseIntError = error_of!(i8::from_str_radix("", 10));
const INVALID: ParseIntError = error_of!(i8::from_str_radix("?", 10));
const TOO_LARGE: ParseIntError = error_of!(i8::from_str_radix("999", 10));
const TOO_SMALL: ParseIntError = error_of!(i8::from_str_radix("-999", 10));

/// No constant can hold this one.
#[inline(always)]
fn zero() -> ParseIntError {
    "0".parse::<NonZero<u8>>().err().unwrap_or(INVALID)
}

/// What a number is worked out in, without its sign.
pub trait Magnitude: Copy + Ord {
    /// Zero.
    const ZERO: Self;

    /// One more, which is known to fit.
    fn next(self) -> Self;

    /// Its two's complement.
    fn negated(self) -> Self;

    /// With one more digit, which is known to fit.
    fn then<const RADIX: u32>(self, digit: u32) -> Self;

    /// With one more digit, unless that passes `most`.
    fn then_within<const RADIX: u32>(self, digit: u32, most: Self) -> Option<Self>;
}

macro_rules! magnitudes {
    ($($type:ident)*) => {$(
        impl Magnitude for $type {
            const ZERO: Self = 0;

            #[inline(always)]
            fn next(self) -> Self {
                self.wrapping_add(1)
            }

            #[inline(always)]
            fn negated(self) -> Self {
                self.wrapping_neg()
            }

            #[inline(always)]
            fn then<const RADIX: u32>(self, digit: u32) -> Self {
                self.wrapping_mul(RADIX as Self).wrapping_add(digit as Self)
            }

            /// A checked multiplication would be a call on a small processor.
            #[inline(always)]
            fn then_within<const RADIX: u32>(self, digit: u32, most: Self) -> Option<Self> {
                let shifted = (self <= Self::MAX / RADIX as Self).then(|| self.then::<RADIX>(0))?;
                shifted.checked_add(digit as Self).filter(|&value| value <= most)
            }
        }
    )*};
}

magnitudes!(u32 u64 u128 usize);

/// A primitive integer, or a `NonZero` one.
#[diagnostic::on_unimplemented(
    message = "`radix` and `scale` read an integer, and `{Self}` is none",
    note = "give the field an integer type, or remove the attribute"
)]
pub trait Integer: Sized {
    /// What it is worked out in.
    type Magnitude: Magnitude;
    /// Its greatest value.
    const MOST: Self::Magnitude;
    /// The same, for constant arithmetic.
    const MAX: u128;
    /// Whether it has values below zero.
    const IS_SIGNED: bool;

    /// From the bits of one of its values, or `None` for a zero that it leaves out.
    fn new(bits: Self::Magnitude) -> Option<Self>;
}

/// An integer or a float.
#[diagnostic::on_unimplemented(
    message = "`le` and `be` read an integer or a float, and `{Self}` is neither",
    note = "give the field such a type, or remove the attribute"
)]
pub trait Binary: Sized {
    /// `None` for a zero that it leaves out. The build has proved the length.
    fn from_bytes(bytes: &[u8], is_big_endian: bool) -> Option<Self>;
}

macro_rules! binary {
    ($($type:ident)*) => {$(
        impl Binary for $type {
            #[inline(always)]
            fn from_bytes(bytes: &[u8], is_big_endian: bool) -> Option<Self> {
                let bytes = bytes.try_into().ok()?;
                Some(if is_big_endian { Self::from_be_bytes(bytes) } else { Self::from_le_bytes(bytes) })
            }
        }
    )*};
}

macro_rules! integers {
    ($($magnitude:ident: $($type:ident)*;)*) => {$($(
        impl Integer for $type {
            type Magnitude = $magnitude;
            const MOST: $magnitude = <$type>::MAX as _;
            const MAX: u128 = <$type>::MAX as _;
            const IS_SIGNED: bool = <$type>::MIN != 0;

            #[inline(always)]
            fn new(bits: $magnitude) -> Option<Self> {
                Some(bits as _)
            }
        }

        impl Integer for NonZero<$type> {
            type Magnitude = $magnitude;
            const MOST: $magnitude = <$type as Integer>::MOST;
            const MAX: u128 = <$type as Integer>::MAX;
            const IS_SIGNED: bool = <$type as Integer>::IS_SIGNED;

            #[inline(always)]
            fn new(bits: $magnitude) -> Option<Self> {
                NonZero::new(bits as _)
            }
        }

        impl Binary for NonZero<$type> {
            #[inline(always)]
            fn from_bytes(bytes: &[u8], is_big_endian: bool) -> Option<Self> {
                <$type>::from_bytes(bytes, is_big_endian).and_then(NonZero::new)
            }
        }

        binary!($type);
    )*)*};
}

binary!(f32 f64);
integers! {
    u32: u8 i8 u16 i16 u32 i32;
    u64: u64 i64;
    u128: u128 i128;
    usize: usize isize;
}

/// What [`number`] takes beside digits.
#[derive(Clone, Copy)]
struct Format {
    has_point: bool,
    places: u8,
    is_signed: bool,
}

/// The bits of a number, if it is [`Status::Right`]. Such a pair is returned in registers.
type Outcome<M> = (M, Status);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Right,
    Empty,
    Invalid,
    TooLarge,
    TooSmall,
}

impl Group<'_> {
    /// An integer, with the answers and the errors of `from_str_radix`.
    #[cfg_attr(optimised, inline(always))]
    pub fn integer<T: Integer, const RADIX: u32>(self) -> Result<T, Option<ParseIntError>> {
        let fit = const { T::MAX.saturating_add(1).ilog(RADIX as u128) };
        let (magnitude, status) = match self.proof {
            Proof::Digits(count) if count <= fit => {
                (fitting::<_, RADIX>(self.bytes()), Status::Right)
            }
            proof => match (if VECTOR { self.short::<T, RADIX>(fit) } else { None }, proof) {
                (Some(value), _) => (value, Status::Right),
                (None, Proof::Digits(_)) => whole::<_, RADIX>(self.bytes(), T::MOST),
                (None, _) => return self.signed::<T, RADIX>(None, false),
            },
        };
        if status == Status::Right {
            T::new(magnitude).ok_or_else(|| Some(zero()))
        } else {
            Err(Some(TOO_LARGE))
        }
    }

    /// The bits of an integer whose digits are so few that they `fit`. Where flash is not dear, this
    /// spares most numbers a check for overflow at each digit.
    #[cfg_attr(optimised, inline(always))]
    fn short<T: Integer, const RADIX: u32>(self, fit: u32) -> Option<T::Magnitude> {
        let is_proved = matches!(self.proof, Proof::Digits(_));
        let is_negative = T::IS_SIGNED && !is_proved && self.bytes().first() == Some(&b'-');
        let digits = self.bytes().get(is_negative.into()..)?;
        let mut value =
            (1..=fit as usize).contains(&digits.len()).then_some(<T::Magnitude>::ZERO)?;
        for &byte in digits {
            let digit =
                if is_proved { digit::<RADIX>(byte) } else { char::from(byte).to_digit(RADIX)? };
            value = value.then::<RADIX>(digit);
        }
        Some(if is_negative { value.negated() } else { value })
    }

    /// A decimal number, in units of its last place. Further places are cut off, or if it `rounds`, halves go away from zero.
    #[inline(always)]
    pub fn scaled<T: Integer>(self, places: u8, rounds: bool) -> Result<T, Option<ParseIntError>> {
        self.signed::<T, 10>(Some(places), rounds)
    }

    #[cfg_attr(optimised, inline(always))]
    fn signed<T: Integer, const RADIX: u32>(
        self,
        places: Option<u8>,
        rounds: bool,
    ) -> Result<T, Option<ParseIntError>> {
        let (bytes, is_signed) = (self.bytes(), T::IS_SIGNED);
        let format = Format { has_point: places.is_some(), places: places.unwrap_or(0), is_signed };
        let mut outcome = number::<_, RADIX>(bytes, T::MOST, format);
        if rounds {
            outcome = rounded(outcome, bytes, T::MOST, format.places);
        }
        let (value, status) = outcome;
        Err(Some(match status {
            Status::Right => return T::new(value).ok_or_else(|| Some(zero())),
            _ if self.proof == Proof::Bytes && self.text().is_none() => return Err(None),
            Status::Empty => EMPTY,
            Status::Invalid => INVALID,
            Status::TooLarge => TOO_LARGE,
            Status::TooSmall => TOO_SMALL,
        }))
    }

    /// The number that has these bytes.
    #[inline(always)]
    pub fn binary<T: Binary>(self, is_big_endian: bool) -> Result<T, Option<ParseIntError>> {
        // Only a `NonZero` needs code for an error.
        let zeros = [0; 16].get(..size_of::<T>()).unwrap_or_default();
        let value = |bytes: &[u8]| T::from_bytes(bytes, is_big_endian);
        value(self.bytes()).or_else(|| value(zeros)).ok_or_else(|| Some(zero()))
    }
}

/// The value of a byte that is known to be a digit.
#[inline(always)]
fn digit<const RADIX: u32>(byte: u8) -> u32 {
    u32::from(if RADIX > 10 && byte > b'9' { byte % 32 + 9 } else { byte % 16 })
}

/// Digits that are too few to overflow.
#[inline]
fn fitting<M: Magnitude, const RADIX: u32>(digits: &[u8]) -> M {
    digits.iter().fold(M::ZERO, |value, &byte| value.then::<RADIX>(digit::<RADIX>(byte)))
}

/// Any number of digits.
fn whole<M: Magnitude, const RADIX: u32>(digits: &[u8], most: M) -> Outcome<M> {
    let more = |value: M, &byte| value.then_within::<RADIX>(digit::<RADIX>(byte), most);
    digits
        .iter()
        .try_fold(M::ZERO, more)
        .map_or((M::ZERO, Status::TooLarge), |value| (value, Status::Right))
}

/// Any text: a sign, digits, and unless the format has none, a point. Of the digits after that, those of
/// the format's places count, and missing ones are zeros.
fn number<M: Magnitude, const RADIX: u32>(text: &[u8], most: M, format: Format) -> Outcome<M> {
    let (is_negative, digits) = match text {
        [] => return (M::ZERO, Status::Empty),
        [b'-', digits @ ..] if format.is_signed => (true, digits),
        [b'+', digits @ ..] => (false, digits),
        digits => (false, digits),
    };
    let (most, overflow) =
        if is_negative { (most.next(), Status::TooSmall) } else { (most, Status::TooLarge) };
    let (mut value, mut places, mut points) = (M::ZERO, format.places, 0);
    for &byte in digits {
        match char::from(byte).to_digit(RADIX) {
            Some(_) if places < points => {}
            Some(digit) => match value.then_within::<RADIX>(digit, most) {
                Some(more) => (value, places) = (more, places - points),
                None => return (value, overflow),
            },
            None if byte == b'.' && points == 0 && format.has_point => points = 1,
            None => return (value, Status::Invalid),
        }
    }
    for _ in 0..places {
        let Some(more) = value.then_within::<RADIX>(0, most) else { return (value, overflow) };
        value = more;
    }
    let status = if digits.len() > points.into() { Status::Right } else { Status::Invalid };
    (if is_negative { value.negated() } else { value }, status)
}

/// What [`number`] gave for a text, one further from zero if the first digit that it cut off is 5 or more.
fn rounded<M: Magnitude>(cut: Outcome<M>, text: &[u8], most: M, places: u8) -> Outcome<M> {
    let next = text.iter().skip_while(|&&byte| byte != b'.').nth(1 + usize::from(places));
    let ((value, Status::Right), Some(b'5'..)) = (cut, next) else { return cut };
    match text {
        [b'-', ..] if value.negated() == most.next() => (value, Status::TooSmall),
        [b'-', ..] => (value.negated().next().negated(), Status::Right),
        _ if value == most => (value, Status::TooLarge),
        _ => (value.next(), Status::Right),
    }
}
