//! The values of numbers.

use std::borrow::Cow;
use std::num::IntErrorKind;

use crate::ast::{Constant, Expr, ExprKind};
use crate::mistake::Mistake;

/// CPython's limit on a decimal integer, whose conversion takes it quadratic time.
const MOST_DIGITS: usize = 4300;

/// The value of a `NUMBER` token.
#[inline]
pub(crate) fn number(text: &str) -> Result<Constant<'_>, Mistake> {
    match text.parse() {
        Ok(value) if value == 0 || !text.starts_with('0') => Ok(Constant::Int(value)),
        _ => uncommon_number(text),
    }
}

fn uncommon_number(text: &str) -> Result<Constant<'_>, Mistake> {
    if text.ends_with('_') || text.contains("__") {
        return Err(Mistake::InvalidNumber);
    }
    let plain = if text.contains('_') {
        Cow::Owned(text.replace('_', ""))
    } else {
        Cow::Borrowed(text)
    };
    let float = |digits: &str| digits.parse().map_err(|_| Mistake::InvalidNumber);
    let (radix, digits) = match plain.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &plain[2..]),
        [b'0', b'o' | b'O', ..] => (8, &plain[2..]),
        [b'0', b'b' | b'B', ..] => (2, &plain[2..]),
        [real @ .., b'j' | b'J'] => return float(&plain[..real.len()]).map(Constant::Imaginary),
        _ if plain.contains(['.', 'e', 'E']) => return float(&plain).map(Constant::Float),
        _ => (10, &plain[..]),
    };
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(Mistake::InvalidNumber);
    }
    match u64::from_str_radix(digits, radix) {
        Ok(0) => Ok(Constant::Int(0)),
        _ if radix == 10 && digits.starts_with('0') => Err(Mistake::LeadingZero),
        _ if radix == 10 && digits.len() > MOST_DIGITS => Err(Mistake::TooManyDigits),
        Ok(value) => Ok(Constant::Int(value)),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Ok(Constant::BigInt(text)),
        Err(_) => Err(Mistake::InvalidNumber),
    }
}

/// Whether a number, which may have a sign, is imaginary.
pub(crate) fn is_imaginary(number: Expr<'_>) -> bool {
    match number.kind {
        ExprKind::UnaryOp(_, unsigned) => is_imaginary(unsigned),
        ExprKind::Constant(Constant::Imaginary(_)) => true,
        _ => false,
    }
}
