//! Arithmetic that stays in integers for as long as it is exact.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

type Outcome = Result<Number, &'static str>;

impl Number {
    pub fn add(self, other: Self) -> Outcome {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub fn subtract(self, other: Self) -> Outcome {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    pub fn multiply(self, other: Self) -> Outcome {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    pub fn divide(self, other: Self) -> Outcome {
        if other.to_float() == 0.0 {
            return Err("division by zero");
        }
        let exactly = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
        self.combine(other, exactly, |a, b| a / b)
    }

    pub fn power(self, other: Self) -> Outcome {
        self.combine(other, |a, b| a.checked_pow(b.try_into().ok()?), f64::powf)
    }

    fn combine(
        self,
        other: Self,
        exact: impl Fn(i64, i64) -> Option<i64>,
        rounded: impl Fn(f64, f64) -> f64,
    ) -> Outcome {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other)
            && let Some(result) = exact(a, b)
        {
            return Ok(Self::Integer(result));
        }
        Self::finite(rounded(self.to_float(), other.to_float()))
    }

    pub fn finite(value: f64) -> Outcome {
        if value.is_nan() {
            Err("the result is not a real number")
        } else if value.is_infinite() {
            Err("the result is too large")
        } else {
            Ok(Self::Float(value))
        }
    }

    fn to_float(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:?}"),
        }
    }
}
