//! One reader for networks and matrices, whichever tool wrote them.
//!
//! A misread network can be called secure when it is not. So no format guesses by itself: all go
//! through the same six steps, and `docs/input.md` gives their rules.
//!
//! 1. Identify the container from the bytes: `container`, `text`, `stream`.
//! 2. Parse its syntax into a grid or a graph, whose cells know their place: `syntax`.
//! 3. Account for every cell as entry, name, measure, comment or left out: `tables`, `links::list`.
//! 4. List the readings that fit. Go on if they agree, and otherwise ask: `tables`, `links::sides`.
//! 5. Turn marks and measures into links, and entries into elements: `links`, `values`.
//! 6. Return each decision and each refusal as data: `decision`, `error`.
//!
//! `network` and `matrix` run the steps in order. A `job` carries the options between them, and
//! the *account*: the list of all that was decided or left out.
//!
//! ```text
//! bytes -> Grid -> Table -> AnyMatrix
//!   |       |       |  `-------------------> Links -> Network
//!   |       | list  | of all nodes             ^
//!   |       v       v                          |
//!   `---> Graph -> Mesh -----------------------'
//! ```
//!
//! A guess has three strengths. What is certain is only noted. What is much the likelier is taken,
//! and noted as a doubtful `Decision`. Anything less is a `ReadError` that names the options which
//! settle it. When you add a rule, let it err towards the last.

mod container;
pub(crate) mod content;
pub(crate) mod decision;
pub(crate) mod error;
mod job;
pub(crate) mod links;
pub(crate) mod matrix;
pub(crate) mod network;
pub(crate) mod options;
pub(crate) mod place;
pub(crate) mod problem;
pub(crate) mod side;
mod stream;
mod syntax;
mod tables;
pub(crate) mod text;
pub(crate) mod values;
mod vocabulary;
