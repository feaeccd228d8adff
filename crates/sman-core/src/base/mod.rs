//! Tools that know nothing of networks or codes: time budgets, counting and bit sets.

pub(crate) mod budget;
pub(crate) mod count;
pub(crate) mod set;
