//! Downloads from meters written here from their manuals, in every way that those leave open.

mod by_row;
mod by_time;
mod history;
mod journal;
mod other_shapes;
