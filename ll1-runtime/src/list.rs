//! Vectors of values: that of a repetition while it grows, and the table back end's stacks.

use alloc::vec::Vec;
use core::mem::{self, ManuallyDrop};

/// A `Vec` whose address is never taken: it is grown and dropped by value. So it and its next
/// item can stay in registers. In memory they would be written by the word and then copied by
/// the vector, which stalls the processor for longer than parsing the item takes.
pub struct List<T>(ManuallyDrop<Vec<T>>);

impl<T> Default for List<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(ManuallyDrop::new(Vec::new()))
    }
}

impl<T> List<T> {
    /// Adds `item` at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        // With nothing to drop if growing fails, the item needs no place in memory either.
        let (list, item) = (&mut *self.0, ManuallyDrop::new(item));
        if list.capacity() == 0 {
            // The room that `Vec` itself starts with, without its general code for growing.
            let room = if size_of::<T>() <= 1024 { 4 } else { 1 };
            mem::forget(mem::replace(list, Vec::with_capacity(room)));
        }
        // As a loop, this shows the optimiser that `push` below has room.
        while list.len() == list.capacity() {
            let larger = grown(mem::take(list));
            mem::forget(mem::replace(list, larger));
        }
        list.push(ManuallyDrop::into_inner(item));
    }

    /// The items.
    #[inline(always)]
    pub fn finish(self) -> Vec<T> {
        mem::take(&mut *ManuallyDrop::new(self).0)
    }
}

#[inline(never)]
fn grown<T>(mut list: Vec<T>) -> Vec<T> {
    list.reserve(1);
    list
}

impl<T> Drop for List<T> {
    #[inline(always)]
    fn drop(&mut self) {
        drop(mem::take(&mut *self.0));
    }
}

/// Pushes `value` onto one of the table back end's stacks, as [`List::push`] does.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn put<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    while stack.len() == stack.capacity() {
        stack.reserve(1);
    }
    stack.push(ManuallyDrop::into_inner(value));
}

/// Removes the value `depth` places under the top of one of the table back end's stacks.
/// The generator works out every depth, so the value is there whatever the input.
#[inline]
pub fn take<T>(stack: &mut Vec<T>, depth: usize) -> T {
    match depth {
        0 => stack.pop().expect("a value for each symbol"),
        _ => stack.remove(stack.len() - 1 - depth),
    }
}
