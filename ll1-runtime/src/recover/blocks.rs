//! Repairs for a line that is indented wrongly, under a layout with blocks.
//!
//! Any such text can be made to parse by making up statements, such as an `if` for a line that is
//! indented too far. But the mistake is in the blanks, so only the layout's own tokens are edited:
//!
//! ```text
//! a⏎              the `indent` is deleted, and `b` stays beside `a`
//!     b⏎
//!
//! if a:⏎          the `if` gets an empty block, and `b` stays beside the `if`
//! b⏎
//! ```

use alloc::vec;

use super::Recovery;
use super::repair::{Repair, Trial};

impl Recovery<'_, '_> {
    /// The repair for the error at `stuck`, if that is a block too many or too few.
    pub(super) fn block_repair(&mut self, stuck: usize) -> Option<Trial> {
        let (terminals, from) = (self.recognizer.program.terminals, self.here());
        if terminals.layout?.blocks.is_none() || from.token != stuck {
            return None;
        } else if terminals.is_indent(self.kinds[stuck]) {
            return self.start(Repair { deleted: 1, ..Repair::at(from) });
        }
        // The parser must be taken through some block. The tree keeps only that block's two ends.
        let mut depth = 0;
        let owed = self.completions(from.state);
        let last = owed[1..].iter().position(|&(kind, _)| {
            depth += i32::from(terminals.is_indent(kind)) - i32::from(terminals.is_dedent(kind));
            depth <= 0
        });
        let inserted = last.filter(|&last| last > 0)? + 1;
        self.start(Repair { from, deleted: 0, inserted, chosen: None })
    }

    /// `own`, from [`block_repair`](Self::block_repair), unless the `best` of the search gets
    /// further and makes up one token at most.
    pub(super) fn prefer_block_repair(&mut self, own: Trial, best: Option<Trial>) -> Trial {
        let mut trials = vec![own];
        trials.extend(best.filter(|best| best.repair.inserted <= 1));
        self.run_together(&mut trials, self.recognizer.work);
        trials[0]
    }
}
