//! Weakly secure MDS codes for simple multiple access networks, after Dau, Song and Yuen.
//!
//! k sources reach one sink through n relays, and each relay hears only some sources. An MDS code
//! lets the sink survive lost and lying relays. A weakly secure one gives away no single source to
//! someone who taps k - 1 links. Sources and relays are numbered from 0.
//!
//! | To | Use |
//! |---|---|
//! | Read and write | [`read_network`], [`read_matrix`], [`export`], [`svg`] |
//! | See what any network can do | [`plan`], [`check_demand`] |
//! | Check it for the paper's codes | [`check`], [`profile`] |
//! | Change its links | [`trim`], [`repair`], [`generate`], [`Shaping`], [`Site`] |
//! | Build a code | [`design`], [`design_plan`], [`Scheme`] |
//! | Send data | [`Scheme::encode_symbols`], [`BufferCoder`], and the module `files` |
//! | Audit any matrix | [`verify`], [`audit`], [`eavesdrop`], [`minimum_distance`], [`merge`] |
//!
//! ```
//! use sman_core::{Budget, DesignOptions, design};
//!
//! let network = "111100 / 011110 / 100111 / 110011".parse()?;
//! let (scheme, _) = design(&network, &DesignOptions::default(), &Budget::unlimited())?;
//! let mut sent = scheme.encode_symbols(&[10, 20, 30, 40])?;
//! sent[2] ^= 0xff;
//! let decoded = scheme.decode_symbols(&sent.into_iter().map(Some).collect::<Vec<_>>())?;
//! assert_eq!((decoded.symbols, decoded.liars), (vec![10, 20, 30, 40], vec![2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Most real networks are too sparse for an MDS code. [`plan`] says what they can do all the same,
//! and [`design_plan`] builds the code:
//!
//! ```
//! use sman_core::{Budget, DesignOptions, ReadOptions, design_plan, plan, read_network};
//!
//! let file = b"dam: north, ridge, tower\nmill: tower, pier, south\n";
//! let network = read_network(file, &ReadOptions::default())?.value;
//! let budget = Budget::unlimited();
//! let front = plan(&network, &Default::default(), &budget);
//! let sturdiest = front.plans.last().expect("each source has a relay of its own");
//! let (scheme, _) = design_plan(&network, sturdiest, &DesignOptions::default(), &budget)?;
//! assert_eq!(scheme.survives(), 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The crate opens no file and prints nothing: verdicts, decisions and errors come back as data.
//! A search that can take exponential time takes a [`Budget`], and runs on rayon's current thread
//! pool.
//!
//! | Default feature | Adds |
//! |---|---|
//! | `files` | Sealing and packets. Without it the crate is pure Rust |
//! | `formats` | Workbooks, GraphML, NumPy files, and the guessing of legacy encodings |

mod analysis;
mod base;
mod codes;
mod coding;
#[cfg(feature = "files")]
pub mod files;
mod formats;
mod model;

pub use analysis::{
    blocks::profile::{LevelBounds, profile},
    check::{NetworkReport, check, check_by_flows},
    plan::{
        demand::{DemandReport, best_plan, check_demand},
        front::{Front, plan},
        planner::Plan,
        stripes::enough_stripes,
    },
    shape::{
        result::{BoundBasis, Impasse, Price, ShapeError, Shaped},
        shaping::{Shaping, generate, repair, trim},
    },
};
pub use base::budget::Budget;
pub use codes::{
    audit::{
        AnyShareResult, AuditOptions, CodeProof, CodeReport, CodeVerdict, Flaw, MergeError, Method,
        ParseShareError, Share, ShareResult, Tap, audit, audit_any, audit_share, audit_share_any,
        eavesdrop, eavesdrop_any, merge, merge_any,
    },
    design::{
        options::{DesignError, DesignOptions},
        paper::{best_levels, design},
        planned::design_plan,
    },
    distance::{BranchNumbers, Distance, DistanceProof, MdsFact, branch_numbers, minimum_distance},
    guarantee::{FalseClaim, FatalLoss, GuaranteeReport, SurvivalProof},
    scheme::Scheme,
    taps::{
        exposure::{Exposure, StripedTap},
        resistance::{ResistedTaps, TapProof},
    },
    verify::{Distances, Question, Subject, Verification, VerifyError, verify, verify_share},
};
pub use coding::{buffers::coder::BufferCoder, error::SymbolError, symbols::DecodedSymbols};
pub use formats::{
    costs::{
        error::CostError,
        scale::CostScale,
        site::{CostOptions, OtherRelays, Site},
    },
    export::{ExportFormat, export, export_any},
    json::FormatError,
    read::{
        content::{Content, read_content},
        decision::{Decision, Reading},
        error::ReadError,
        links::measures::{Measure, Measures},
        matrix::{AnyMatrix, LabelledMatrix, read_any_matrix, read_matrix},
        network::{read_measures, read_network, read_network_from},
        options::{Decimal, InputFormat, MAX_INPUT_BYTES, ReadOptions, Setting},
        place::{Excerpt, Place},
        problem::{
            EntryProblem, FieldProblem, FileProblem, LinkProblem, Party, Problem, SyntaxProblem,
            TableProblem,
        },
        side::Side,
    },
    scheme_file::error::SchemeError,
    svg,
};
pub use gf::{self, AnyField, Field, FieldError, Kernel, Natural};
pub use model::{
    any_code::AnyCode,
    code::{Code, CodeError},
    costs::{Costs, InvalidCost},
    demand::{Amount, Demand, FixedStripes, Guarantee, ParseAmountError},
    field_entry::{FieldEntry, NumberEntry},
    layout::{Layout, LayoutError},
    network::{MAX_RELAYS, Names, Network, NetworkError},
    requirement::{BlockLevel, ParseBlockError, Requirement},
    verdict::Verdict,
    witness::{Bottleneck, NetworkProof, NetworkVerdict, Obstacle, Shortage},
};
pub use ndarray;
