//! Numbers: integers in any radix, fixed point, and raw bytes.
//!
//! They are read from bytes, so they need no check for UTF-8. Types of up to 32 bits share their code.

use core::num::{NonZero, ParseIntError};

use super::group::{Group, Proof};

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
    /// The greatest magnitudes above and below zero.
    const MOST: [Self::Magnitude; 2];
    /// Its greatest value.
    const MAX: u128;

    /// `None` for a zero that it leaves out.
    fn new(magnitude: Self::Magnitude, is_negative: bool) -> Option<Self>;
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
            const MOST: [$magnitude; 2] = [<$type>::MAX as _, (<$type>::MIN as $magnitude).wrapping_neg()];
            const MAX: u128 = <$type>::MAX as _;

            #[inline(always)]
            fn new(magnitude: $magnitude, is_negative: bool) -> Option<Self> {
                Some(if is_negative { magnitude.wrapping_neg() } else { magnitude } as _)
            }
        }

        impl Integer for NonZero<$type> {
            type Magnitude = $magnitude;
            const MOST: [$magnitude; 2] = <$type as Integer>::MOST;
            const MAX: u128 = <$type as Integer>::MAX;

            #[inline(always)]
            fn new(magnitude: $magnitude, is_negative: bool) -> Option<Self> {
                <$type as Integer>::new(magnitude, is_negative).and_then(NonZero::new)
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

/// Why some digits have no value.
enum Failure {
    Invalid,
    Overflow,
}

impl Group<'_> {
    /// An integer, with the answers and the errors of `from_str_radix`.
    #[inline(always)]
    pub fn integer<T: Integer, const RADIX: u32>(self) -> Result<T, Option<ParseIntError>> {
        match self.proof {
            Proof::Digits(count)
                if count <= const { T::MAX.saturating_add(1).ilog(RADIX as u128) } =>
            {
                self.number(|digits, _| Ok(fitting::<_, RADIX>(digits)))
            }
            Proof::Digits(_) => self.number(whole::<_, RADIX, true>),
            _ => self.number(whole::<_, RADIX, false>),
        }
    }

    /// A decimal number, in units of its last place.
    #[inline(always)]
    pub fn scaled<T: Integer>(self, places: u32) -> Result<T, Option<ParseIntError>> {
        self.number(|digits, most| fixed_point(digits, places, most))
    }

    /// The number that has these bytes.
    #[inline(always)]
    pub fn binary<T: Binary>(self, is_big_endian: bool) -> Result<T, Option<ParseIntError>> {
        let may_be_zero =
            [0; 16].get(..size_of::<T>()).and_then(|zeros| T::from_bytes(zeros, true)).is_some();
        let value = T::from_bytes(self.bytes().unwrap_or_default(), is_big_endian);
        value.ok_or_else(|| Some(if may_be_zero { INVALID } else { zero() }))
    }

    /// Reads the sign. `magnitude` gets the rest, and the most that it may give.
    #[inline(always)]
    fn number<T: Integer>(
        self,
        magnitude: impl FnOnce(&[u8], T::Magnitude) -> Result<T::Magnitude, Failure>,
    ) -> Result<T, Option<ParseIntError>> {
        let is_signed = T::MOST[1] != Magnitude::ZERO;
        let (is_negative, digits) = match self.bytes().unwrap_or_default() {
            digits if matches!(self.proof, Proof::Digits(_)) => (false, digits),
            [] => return Err(Some(EMPTY)),
            [b'-', digits @ ..] if is_signed && !digits.is_empty() => (true, digits),
            [b'+', digits @ ..] if !digits.is_empty() => (false, digits),
            digits => (false, digits),
        };
        Err(match magnitude(digits, if is_negative { T::MOST[1] } else { T::MOST[0] }) {
            Ok(magnitude) => return T::new(magnitude, is_negative).ok_or_else(|| Some(zero())),
            Err(_) if self.proof == Proof::Bytes && self.text().is_none() => None,
            Err(Failure::Invalid) => Some(INVALID),
            Err(Failure::Overflow) => Some(if is_negative { TOO_SMALL } else { TOO_LARGE }),
        })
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

#[inline]
fn whole<M: Magnitude, const RADIX: u32, const IS_PROVED: bool>(
    digits: &[u8],
    most: M,
) -> Result<M, Failure> {
    let mut value = M::ZERO;
    for &byte in digits {
        let digit = match IS_PROVED {
            true => digit::<RADIX>(byte),
            false => char::from(byte).to_digit(RADIX).ok_or(Failure::Invalid)?,
        };
        value = value.then_within::<RADIX>(digit, most).ok_or(Failure::Overflow)?;
    }
    Ok(value)
}

/// Digits with at most one point. Of those after it, `places` count, and missing ones are zeros.
#[inline]
fn fixed_point<M: Magnitude>(text: &[u8], mut places: u32, most: M) -> Result<M, Failure> {
    let (mut value, mut is_after_point, mut bytes) = (M::ZERO, false, text.iter());
    loop {
        let digit = match bytes.next() {
            Some(b'.') if !is_after_point && text.len() > 1 => {
                is_after_point = true;
                continue;
            }
            Some(&byte) => char::from(byte).to_digit(10).ok_or(Failure::Invalid)?,
            None if places == 0 => return Ok(value),
            None => {
                is_after_point = true;
                0
            }
        };
        if !is_after_point || places > 0 {
            places -= u32::from(is_after_point);
            value = value.then_within::<10>(digit, most).ok_or(Failure::Overflow)?;
        }
    }
}
