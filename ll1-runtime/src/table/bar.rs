//! Keeps some operators from taking the next token.
//!
//! After `a < b`, a `nonassoc` level bars its own operators. And when a simulation lets an operand
//! end for the sake of one operator, it bars all the others.

use core::ops::Range;

/// A set of operators that may not come next. It lasts until a token is taken.
///
/// The operators of a rule are numbered from the loosest up, so a set is a range of numbers, or all
/// but a range. From the lowest bit it holds the start, the end, and which of the two it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bar(pub u32);

impl Bar {
    const BITS: u32 = 13;
    const ALL_BUT: u32 = 1 << (2 * Self::BITS);
    /// This bit is no part of the set. A simulation sets it once a thread has passed an action that
    /// may change the state, and it stays when a token is taken.
    pub(crate) const CHANGED: u32 = 1 << 31;

    /// All numbers are below this.
    pub const NUMBERS: u32 = (1 << Self::BITS) - 1;
    /// The number that stands for a token which is no operator.
    pub const NO_OPERATOR: u32 = 0;

    /// Added to the number that a check asks about, this says that a failure is no chain of
    /// `nonassoc` operators, and so must not be reported as one.
    pub const NO_CHAIN: u32 = 1 << Self::BITS;

    /// Bars the operators with these `numbers`.
    pub const fn on(numbers: Range<u32>) -> Self {
        Self(numbers.start | numbers.end << Self::BITS)
    }

    /// Bars all but the operator with this `number`.
    pub const fn all_but(number: u32) -> Self {
        Self(Self::on(number..number + 1).0 | Self::ALL_BUT)
    }

    fn numbers(self) -> Range<u32> {
        self.0 & Self::NUMBERS..self.0 >> Self::BITS & Self::NUMBERS
    }

    fn is_all_but(self) -> bool {
        self.0 & Self::ALL_BUT != 0
    }

    /// Whether the operator with this `number` is barred.
    #[inline(always)]
    pub fn stops(self, number: u32) -> bool {
        self.numbers().contains(&(number & Self::NUMBERS)) != self.is_all_but()
    }

    /// The bar that holds when `new` is set at the same token as this one. Of two ranges that do not
    /// overlap, only the new one is kept.
    #[inline]
    pub fn and(self, new: Self) -> Self {
        let (old, added) = (self.numbers(), new.numbers());
        self.then(match (self.is_all_but(), new.is_all_but()) {
            (true, false) if new.stops(old.start) => Self(Self::ALL_BUT),
            (true, false) => self,
            (false, false) if old.start < added.end && added.start < old.end => {
                Self::on(old.start.min(added.start)..old.end.max(added.end))
            }
            _ => new,
        })
    }

    /// `new`, with this one's [`CHANGED`](Self::CHANGED).
    #[inline(always)]
    pub(crate) fn then(self, new: Self) -> Self {
        Self(new.0 | self.0 & Self::CHANGED)
    }
}
