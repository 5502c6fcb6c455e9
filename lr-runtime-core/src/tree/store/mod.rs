//! How a tree is kept: as the steps that the parser took, in order, cut into chunks.
//!
//! Each step is an [`Event`], and they list the nodes in postfix order. For `1 + 2`:
//!
//! ```text
//! event            NUM   term   sum   "+"   NUM   term   sum
//! children          0     1      1     0     0     1      3
//! stack's height    1     1      1     2     3     3      1
//! under             -     -      -    sum   "+"   "+"     -
//! next            parent parent "+"  term  parent parent
//!                  └──── chunk ─────┘└──────── chunk ───────┘
//! ```
//!
//! Each event links to the node that lay `under` it on the stack, which leads from a last child back
//! to the first, and to the `next` child of its parent, which leads forwards.
//!
//! The chunks are the leaves of a balanced [`Rope`], whatever the shape of the syntax tree. That
//! shape is implied by what each chunk does to the height of the stack, as in Navarro and
//! Sadakane's range min-max tree. No chunk holds an absolute offset or height, so none changes when
//! text before it does.

mod chunk;
mod event;
mod lazy;
mod lines;
mod place;
mod positions;
mod rope;
mod slices;
mod text;

pub(super) use chunk::{Boundary, Chunk, Slot, StackState, Summary};
pub(super) use event::{Event, EventKind, Rank};
pub(super) use lazy::Lazy;
pub(super) use lines::{Lines, Unit};
pub(super) use place::{Address, Place, Successor};
pub(super) use rope::{Found, Rope};
pub(super) use slices::SliceCache;
