//! What can be known about plain productions: nullable, FIRST, FOLLOW, PREDICT, left recursion,
//! conflicts and the table. Nothing here changes a grammar, and steps count as empty throughout.

mod conflicts;
mod progress;
mod recursion;
mod sets;
mod shortest;
mod table;

pub use conflicts::{Conflict, ConflictKind, Conflicts};
pub use progress::endless_loops;
pub use recursion::{Corner, Obstacle, Recursion, corners, left_recursion};
pub use sets::Sets;
pub use shortest::{Shortest, shortest};
pub use table::{Arm, Row, table};
