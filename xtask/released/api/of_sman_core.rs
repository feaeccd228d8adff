//! Each public item of `sman_core` as released. Generated; never edit it.

use sman_core::{
    BlockLevel, Bottleneck, Budget, BufferCoder, Code, CodeError, CodeProof, CodeReport,
    CodeVerdict, DecodedSymbols, DesignError, DesignOptions, ExportFormat, Field, FieldError, Flaw,
    FormatError, InputFormat, Kernel, LabelledMatrix, LevelBounds, MAX_INPUT_BYTES, MAX_RELAYS,
    MergeError, Method, Names, Network, NetworkError, NetworkProof, NetworkReport, NetworkVerdict,
    ParseBlockError, ParseShareError, ReadError, ReadOptions, Reading, Requirement, Scheme,
    SchemeError, ShapeError, Shaped, Share, ShareResult, SymbolError, Tap, Verdict, audit,
    audit_share, best_levels, check, check_by_flows, design, eavesdrop, export, files, generate,
    gf, merge, ndarray, profile, read_matrix, read_network, repair, svg, trim,
};

use crate::is;

fn use_BlockLevel_fields(value: &BlockLevel) {
    match value {
        BlockLevel { strength, level } => {
            is::<usize>(strength);
            is::<usize>(level);
        }
    }
}
implements! { BlockLevel: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash +
serde::Serialize + serde::Deserialize<'static> + std::str::FromStr<Err = ParseBlockError> +
std::fmt::Display }

fn use_Bottleneck_fields(value: &Bottleneck) {
    match value {
        Bottleneck {
            relays, sources, ..
        } => {
            is::<Vec<usize>>(relays);
            is::<Vec<usize>>(sources);
        }
    }
}
implements! { Bottleneck: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq }

fn use_Budget_fields(value: &Budget) {
    match value {
        Budget { .. } => {}
    }
}
fn use_Budget_unlimited() -> Budget {
    Budget::unlimited()
}
fn use_Budget_within(a: std::time::Duration) -> Budget {
    Budget::within(a)
}
fn use_Budget_with_progress(a: Budget, b: impl Fn(&str, f64) + Send + Sync + 'static) -> Budget {
    Budget::with_progress(a, b)
}
implements! { Budget: Send + Sync + Unpin + Clone + Default + std::fmt::Debug }

fn use_BufferCoder_fields(value: &BufferCoder) {
    match value {
        BufferCoder { .. } => {}
    }
}
fn use_BufferCoder_new(a: &Scheme) -> Result<BufferCoder, gf::FieldError> {
    BufferCoder::new(a)
}
fn use_BufferCoder_with_kernel(a: &Scheme, b: gf::Kernel) -> Result<BufferCoder, gf::FieldError> {
    BufferCoder::with_kernel(a, b)
}
fn use_BufferCoder_symbol_bytes(a: &BufferCoder) -> usize {
    BufferCoder::symbol_bytes(a)
}
fn use_BufferCoder_encode(a: &BufferCoder, b: &[&[u8]], c: &mut [&mut [u8]]) {
    BufferCoder::encode(a, b, c)
}
fn use_BufferCoder_decode(
    a: &BufferCoder,
    b: &mut [Option<&mut [u8]>],
    c: &[usize],
    d: &mut [&mut [u8]],
) -> Result<Vec<usize>, SymbolError> {
    BufferCoder::decode(a, b, c, d)
}
implements! { BufferCoder: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ std::fmt::Debug }

fn use_Code_fields(value: &Code) {
    match value {
        Code { .. } => {}
    }
}
fn use_Code_new(a: gf::Field, b: ndarray::Array2<u64>) -> Result<Code, CodeError> {
    Code::new(a, b)
}
fn use_Code_systematic(a: gf::Field, b: ndarray::ArrayView2<'_, u64>) -> Result<Code, CodeError> {
    Code::systematic(a, b)
}
fn use_Code_field<'this>(a: &'this Code) -> &'this gf::Field {
    Code::field(a)
}
fn use_Code_matrix<'this>(a: &'this Code) -> ndarray::ArrayView2<'this, u64> {
    Code::matrix(a)
}
fn use_Code_sources(a: &Code) -> usize {
    Code::sources(a)
}
fn use_Code_relays(a: &Code) -> usize {
    Code::relays(a)
}
fn use_Code_support(a: &Code) -> Network {
    Code::support(a)
}
fn use_Code_links_outside(a: &Code, b: &Network) -> Result<Vec<(usize, usize)>, CodeError> {
    Code::links_outside(a, b)
}
implements! { Code: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone
+ std::fmt::Debug + PartialEq + Eq }
implements! { LabelledMatrix: From<&'static Code> }

fn use_CodeError_fields(value: &CodeError) {
    match value {
        CodeError::Entry {
            row,
            column,
            value,
            field,
        } => {
            is::<usize>(row);
            is::<usize>(column);
            is::<u64>(value);
            is::<gf::Field>(field);
        }
        CodeError::Shape { 0: field_0 } => {
            is::<NetworkError>(field_0);
        }
        CodeError::OtherShape { code, network } => {
            is::<(usize, usize)>(code);
            is::<(usize, usize)>(network);
        }
        CodeError::NoSuchRelay { relay, relays } => {
            is::<usize>(relay);
            is::<usize>(relays);
        }
        _ => {}
    }
}
implements! { CodeError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display +
From<NetworkError> }

fn use_CodeProof_fields(value: &CodeProof) {
    match value {
        CodeProof::Certificate {} => {}
        CodeProof::Structure {} => {}
        CodeProof::Exhaustive { minors } => {
            is::<u64>(minors);
        }
        CodeProof::Probabilistic { bound } => {
            is::<f64>(bound);
        }
        _ => {}
    }
}
implements! { CodeProof: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + Copy + std::fmt::Debug + PartialEq + serde::Serialize + serde::Deserialize<'static> }

fn use_CodeReport_fields(value: &CodeReport) {
    match value {
        CodeReport {
            rank,
            mds,
            weak,
            block,
            requirement,
            ..
        } => {
            is::<usize>(rank);
            is::<CodeVerdict>(mds);
            is::<CodeVerdict>(weak);
            is::<Vec<(BlockLevel, CodeVerdict)>>(block);
            is::<Requirement>(requirement);
        }
    }
}
fn use_CodeReport_holds(a: &CodeReport) -> Option<bool> {
    CodeReport::holds(a)
}
implements! { CodeReport: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq }

const _: fn(CodeVerdict) -> Verdict<CodeProof, Flaw> = |same| same;

fn use_DecodedSymbols_fields(value: &DecodedSymbols) {
    match value {
        DecodedSymbols { symbols, liars, .. } => {
            is::<Vec<u64>>(symbols);
            is::<Vec<usize>>(liars);
        }
    }
}
implements! { DecodedSymbols: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq }

fn use_DesignError_fields(value: &DesignError) {
    match value {
        DesignError::Network { 0: field_0 } => {
            is::<Bottleneck>(field_0);
        }
        DesignError::Field { given, enough } => {
            is::<gf::Field>(given);
            is::<gf::Field>(enough);
        }
        DesignError::Unprovable { given, enough } => {
            is::<gf::Field>(given);
            is::<gf::Field>(enough);
        }
        DesignError::OutOfReach {} => {}
        DesignError::OutOfTime {} => {}
        _ => {}
    }
}
implements! { DesignError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_DesignOptions_fields(value: &DesignOptions) {
    match value {
        DesignOptions {
            requirement,
            field,
            seed,
            ..
        } => {
            is::<Requirement>(requirement);
            is::<Option<gf::Field>>(field);
            is::<u64>(seed);
        }
    }
}
fn use_DesignOptions_new(a: Requirement) -> DesignOptions {
    DesignOptions::new(a)
}
fn use_DesignOptions_with_field(a: DesignOptions, b: gf::Field) -> DesignOptions {
    DesignOptions::with_field(a, b)
}
fn use_DesignOptions_with_seed(a: DesignOptions, b: u64) -> DesignOptions {
    DesignOptions::with_seed(a, b)
}
implements! { DesignOptions: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_ExportFormat_fields(value: &ExportFormat) {
    match value {
        ExportFormat::Text {} => {}
        ExportFormat::Csv {} => {}
        ExportFormat::Json {} => {}
        ExportFormat::Latex {} => {}
        ExportFormat::Sage {} => {}
        ExportFormat::Gap {} => {}
        ExportFormat::Python {} => {}
        _ => {}
    }
}
implements! { ExportFormat: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq }

fn use_Flaw_fields(value: &Flaw) {
    match value {
        Flaw {
            relays,
            combination,
            sources,
            yields,
            ..
        } => {
            is::<Vec<usize>>(relays);
            is::<Vec<u64>>(combination);
            is::<Vec<usize>>(sources);
            is::<Vec<u64>>(yields);
        }
    }
}
implements! { Flaw: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone
+ std::fmt::Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static> }

fn use_FormatError_fields(value: &FormatError) {
    match value {
        FormatError::OtherFormat { 0: field_0 } => {
            is::<&'static str>(field_0);
        }
        FormatError::Newer { found, known } => {
            is::<u64>(found);
            is::<u64>(known);
        }
        FormatError::Invalid { 0: field_0 } => {
            is::<String>(field_0);
        }
        _ => {}
    }
}
implements! { FormatError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }
implements! { SchemeError: From<FormatError> }

fn use_InputFormat_fields(value: &InputFormat) {
    match value {
        InputFormat::Table {} => {}
        InputFormat::Brackets {} => {}
        InputFormat::Latex {} => {}
        InputFormat::MatrixMarket {} => {}
        InputFormat::Json {} => {}
        InputFormat::Scheme {} => {}
        InputFormat::Edges {} => {}
        InputFormat::Pairs {} => {}
        InputFormat::Adjacency {} => {}
        _ => {}
    }
}
fn use_InputFormat_name(a: InputFormat) -> &'static str {
    InputFormat::name(a)
}
implements! { InputFormat: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq }

fn use_LabelledMatrix_fields(value: &LabelledMatrix) {
    match value {
        LabelledMatrix {
            entries,
            field,
            names,
            ..
        } => {
            is::<ndarray::Array2<u64>>(entries);
            is::<Option<gf::Field>>(field);
            is::<Names>(names);
        }
    }
}
implements! { LabelledMatrix: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + From<&'static Network> +
From<&'static Code> }

fn use_LevelBounds_fields(value: &LevelBounds) {
    match value {
        LevelBounds {
            strength,
            lower,
            upper,
            witness,
            ..
        } => {
            is::<usize>(strength);
            is::<isize>(lower);
            is::<isize>(upper);
            is::<Bottleneck>(witness);
        }
    }
}
implements! { LevelBounds: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq }

const _: usize = MAX_INPUT_BYTES;

const _: usize = MAX_RELAYS;

fn use_MergeError_fields(value: &MergeError) {
    match value {
        MergeError::Missing { shares, count } => {
            is::<Vec<usize>>(shares);
            is::<usize>(count);
        }
        MergeError::Foreign {
            position,
            difference,
        } => {
            is::<usize>(position);
            is::<&'static str>(difference);
        }
        _ => {}
    }
}
implements! { MergeError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_Method_fields(value: &Method) {
    match value {
        Method::Shortest {} => {}
        Method::Exhaustive {} => {}
        _ => {}
    }
}
implements! { Method: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq + serde::Serialize +
serde::Deserialize<'static> }

fn use_Names_fields(value: &Names) {
    match value {
        Names {
            sources, relays, ..
        } => {
            is::<Vec<String>>(sources);
            is::<Vec<String>>(relays);
        }
    }
}
fn use_Names_new(a: Vec<String>, b: Vec<String>) -> Names {
    Names::new(a, b)
}
fn use_Names_source(a: &Names, b: usize) -> String {
    Names::source(a, b)
}
fn use_Names_relay(a: &Names, b: usize) -> String {
    Names::relay(a, b)
}
implements! { Names: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_Network_fields(value: &Network) {
    match value {
        Network { .. } => {}
    }
}
fn use_Network_from_fn(
    a: usize,
    b: usize,
    c: impl FnMut(usize, usize) -> bool,
) -> Result<Network, NetworkError> {
    Network::from_fn(a, b, c)
}
fn use_Network_with_names(a: Network, b: Names) -> Result<Network, NetworkError> {
    Network::with_names(a, b)
}
fn use_Network_sources(a: &Network) -> usize {
    Network::sources(a)
}
fn use_Network_relays(a: &Network) -> usize {
    Network::relays(a)
}
fn use_Network_links(a: &Network) -> usize {
    Network::links(a)
}
fn use_Network_names<'this>(a: &'this Network) -> &'this Names {
    Network::names(a)
}
fn use_Network_linked(a: &Network, b: usize, c: usize) -> bool {
    Network::linked(a, b, c)
}
fn use_Network_set_link(a: &mut Network, b: usize, c: usize, d: bool) {
    Network::set_link(a, b, c, d)
}
fn use_Network_sources_of(a: &Network, b: usize) -> Vec<usize> {
    Network::sources_of(a, b)
}
fn use_Network_relays_of(a: &Network, b: usize) -> Vec<usize> {
    Network::relays_of(a, b)
}
fn use_Network_links_not_in(a: &Network, b: &Network) -> Vec<(usize, usize)> {
    Network::links_not_in(a, b)
}
fn use_Network_matrix(a: &Network) -> ndarray::Array2<u8> {
    Network::matrix(a)
}
implements! { Network: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::str::FromStr<Err = NetworkError> +
std::fmt::Display }
implements! { LabelledMatrix: From<&'static Network> }

fn use_NetworkError_fields(value: &NetworkError) {
    match value {
        NetworkError::Empty {} => {}
        NetworkError::FewerRelays { sources, relays } => {
            is::<usize>(sources);
            is::<usize>(relays);
        }
        NetworkError::TooLarge { sources, relays } => {
            is::<usize>(sources);
            is::<usize>(relays);
        }
        NetworkError::Names { given, expected } => {
            is::<usize>(given);
            is::<usize>(expected);
        }
        NetworkError::Row { row } => {
            is::<usize>(row);
        }
        _ => {}
    }
}
implements! { NetworkError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }
implements! { CodeError: From<NetworkError> }
implements! { ReadError: From<NetworkError> }
implements! { ShapeError: From<NetworkError> }

fn use_NetworkProof_fields(value: &NetworkProof) {
    match value {
        NetworkProof::Matchings {} => {}
        NetworkProof::Flows {} => {}
        NetworkProof::Search {} => {}
        _ => {}
    }
}
implements! { NetworkProof: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::Serialize }

fn use_NetworkReport_fields(value: &NetworkReport) {
    match value {
        NetworkReport {
            mds, weak, block, ..
        } => {
            is::<NetworkVerdict>(mds);
            is::<NetworkVerdict>(weak);
            is::<Vec<(BlockLevel, NetworkVerdict)>>(block);
        }
    }
}
fn use_NetworkReport_holds(a: &NetworkReport) -> Option<bool> {
    NetworkReport::holds(a)
}
fn use_NetworkReport_bottleneck<'this>(a: &'this NetworkReport) -> Option<&'this Bottleneck> {
    NetworkReport::bottleneck(a)
}
implements! { NetworkReport: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq }

const _: fn(NetworkVerdict) -> Verdict<NetworkProof, Bottleneck> = |same| same;

fn use_ParseBlockError_fields(value: &ParseBlockError) {
    match value {
        ParseBlockError { .. } => {}
    }
}
implements! { ParseBlockError: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error +
std::fmt::Display }

fn use_ParseShareError_fields(value: &ParseShareError) {
    match value {
        ParseShareError { .. } => {}
    }
}
implements! { ParseShareError: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error +
std::fmt::Display }

fn use_ReadError_fields(value: &ReadError) {
    match value {
        ReadError { .. } => {}
    }
}
fn use_ReadError_place(a: &ReadError) -> Option<(usize, usize)> {
    ReadError::place(a)
}
fn use_ReadError_suggests_matrix(a: &ReadError) -> bool {
    ReadError::suggests_matrix(a)
}
implements! { ReadError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display +
From<NetworkError> }

fn use_ReadOptions_fields(value: &ReadOptions) {
    match value {
        ReadOptions {
            from,
            header,
            row_names,
            transpose,
            radix,
            order,
            modulus,
            ..
        } => {
            is::<Option<InputFormat>>(from);
            is::<Option<bool>>(header);
            is::<Option<bool>>(row_names);
            is::<Option<bool>>(transpose);
            is::<Option<u32>>(radix);
            is::<Option<u128>>(order);
            is::<Option<u128>>(modulus);
        }
    }
}
fn use_ReadOptions_field(a: &ReadOptions) -> Result<Option<gf::Field>, ReadError> {
    ReadOptions::field(a)
}
implements! { ReadOptions: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_Reading_fields<T>(value: &Reading<T>) {
    match value {
        Reading {
            value,
            format,
            notes,
            ..
        } => {
            is::<T>(value);
            is::<InputFormat>(format);
            is::<Vec<String>>(notes);
        }
    }
}
implements! { Reading<u8>: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq }

fn use_Requirement_fields(value: &Requirement) {
    match value {
        Requirement { weak, block, .. } => {
            is::<bool>(weak);
            is::<Vec<BlockLevel>>(block);
        }
    }
}
fn use_Requirement_mds() -> Requirement {
    Requirement::mds()
}
fn use_Requirement_weak() -> Requirement {
    Requirement::weak()
}
fn use_Requirement_with_block(a: Requirement, b: BlockLevel) -> Requirement {
    Requirement::with_block(a, b)
}
implements! { Requirement: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static> +
Default }

fn use_Scheme_fields(value: &Scheme) {
    match value {
        Scheme { .. } => {}
    }
}
fn use_Scheme_to_json(a: &Scheme) -> String {
    Scheme::to_json(a)
}
fn use_Scheme_from_json(a: &[u8]) -> Result<Scheme, SchemeError> {
    Scheme::from_json(a)
}
fn use_Scheme_encode_symbols(a: &Scheme, b: &[u64]) -> Result<Vec<u64>, SymbolError> {
    Scheme::encode_symbols(a, b)
}
fn use_Scheme_decode_symbols(a: &Scheme, b: &[Option<u64>]) -> Result<DecodedSymbols, SymbolError> {
    Scheme::decode_symbols(a, b)
}
fn use_Scheme_network<'this>(a: &'this Scheme) -> &'this Network {
    Scheme::network(a)
}
fn use_Scheme_code<'this>(a: &'this Scheme) -> &'this Code {
    Scheme::code(a)
}
fn use_Scheme_requirement<'this>(a: &'this Scheme) -> &'this Requirement {
    Scheme::requirement(a)
}
fn use_Scheme_audit(a: &Scheme, b: &Requirement, c: Method, d: &Budget) -> CodeReport {
    Scheme::audit(a, b, c, d)
}
implements! { Scheme: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq }

fn use_SchemeError_fields(value: &SchemeError) {
    match value {
        SchemeError::Format { 0: field_0 } => {
            is::<FormatError>(field_0);
        }
        SchemeError::NoCertificate {} => {}
        SchemeError::Certificate { 0: field_0 } => {
            is::<&'static str>(field_0);
        }
        SchemeError::Entry {
            row,
            column,
            found,
            built,
        } => {
            is::<usize>(row);
            is::<usize>(column);
            is::<u64>(found);
            is::<u64>(built);
        }
        _ => {}
    }
}
implements! { SchemeError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display +
From<FormatError> }

fn use_ShapeError_fields(value: &ShapeError) {
    match value {
        ShapeError::Fails { 0: field_0 } => {
            is::<Bottleneck>(field_0);
        }
        ShapeError::Undecided {} => {}
        ShapeError::Impossible { level, sources } => {
            is::<BlockLevel>(level);
            is::<usize>(sources);
        }
        ShapeError::Network { 0: field_0 } => {
            is::<NetworkError>(field_0);
        }
        _ => {}
    }
}
implements! { ShapeError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display +
From<NetworkError> }

fn use_Shaped_fields(value: &Shaped) {
    match value {
        Shaped {
            network,
            lower_bound,
            minimal,
            ..
        } => {
            is::<Network>(network);
            is::<usize>(lower_bound);
            is::<bool>(minimal);
        }
    }
}
fn use_Shaped_is_sparsest(a: &Shaped) -> bool {
    Shaped::is_sparsest(a)
}
implements! { Shaped: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq }

fn use_Share_fields(value: &Share) {
    match value {
        Share { .. } => {}
    }
}
fn use_Share_index(a: Share) -> usize {
    Share::index(a)
}
fn use_Share_count(a: Share) -> usize {
    Share::count(a)
}
implements! { Share: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + Copy + std::fmt::Debug + PartialEq + Eq + serde::Serialize + serde::Deserialize<'static>
+ std::str::FromStr<Err = ParseShareError> + std::convert::TryFrom<String, Error =
ParseShareError> + std::fmt::Display }
implements! { String: From<Share> }

fn use_ShareResult_fields(value: &ShareResult) {
    match value {
        ShareResult { .. } => {}
    }
}
fn use_ShareResult_share(a: &ShareResult) -> Share {
    ShareResult::share(a)
}
fn use_ShareResult_field<'this>(a: &'this ShareResult) -> &'this gf::Field {
    ShareResult::field(a)
}
fn use_ShareResult_shape(a: &ShareResult) -> (usize, usize) {
    ShareResult::shape(a)
}
fn use_ShareResult_is_clean(a: &ShareResult) -> Option<bool> {
    ShareResult::is_clean(a)
}
fn use_ShareResult_to_json(a: &ShareResult) -> String {
    ShareResult::to_json(a)
}
fn use_ShareResult_from_json(a: &[u8]) -> Result<ShareResult, FormatError> {
    ShareResult::from_json(a)
}
implements! { ShareResult: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq }

fn use_SymbolError_fields(value: &SymbolError) {
    match value {
        SymbolError::Count { given, expected } => {
            is::<usize>(given);
            is::<usize>(expected);
        }
        SymbolError::OutsideField { symbol } => {
            is::<u64>(symbol);
        }
        SymbolError::TooFew { received, needed } => {
            is::<usize>(received);
            is::<usize>(needed);
        }
        SymbolError::TooManyLiars {} => {}
        _ => {}
    }
}
implements! { SymbolError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_Tap_fields(value: &Tap) {
    match value {
        Tap {
            relays,
            rank,
            exposed,
            smallest,
            hidden,
            ..
        } => {
            is::<Vec<usize>>(relays);
            is::<usize>(rank);
            is::<Vec<Flaw>>(exposed);
            is::<Option<Flaw>>(smallest);
            is::<usize>(hidden);
        }
    }
}
fn use_Tap_level(a: &Tap) -> Option<usize> {
    Tap::level(a)
}
implements! { Tap: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone
+ std::fmt::Debug + PartialEq + Eq }

fn use_Verdict_fields<P, W>(value: &Verdict<P, W>) {
    match value {
        Verdict::Holds { 0: field_0 } => {
            is::<P>(field_0);
        }
        Verdict::Fails { 0: field_0 } => {
            is::<W>(field_0);
        }
        Verdict::Undecided { 0: field_0 } => {
            is::<f64>(field_0);
        }
    }
}
fn use_Verdict_holds<P, W>(a: &Verdict<P, W>) -> Option<bool> {
    Verdict::holds(a)
}
fn use_Verdict_witness<'this, P, W>(a: &'this Verdict<P, W>) -> Option<&'this W> {
    Verdict::witness(a)
}
fn use_Verdict_proof<'this, P, W>(a: &'this Verdict<P, W>) -> Option<&'this P> {
    Verdict::proof(a)
}
implements! { Verdict<u8, u8>: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + serde::Serialize +
serde::Deserialize<'static> }

fn use_audit(a: &Code, b: &Requirement, c: Method, d: &Budget) -> CodeReport {
    audit(a, b, c, d)
}

fn use_audit_share(a: &Code, b: &Requirement, c: Method, d: Share, e: &Budget) -> ShareResult {
    audit_share(a, b, c, d, e)
}

fn use_best_levels(a: &Network, b: &Budget) -> Option<Vec<BlockLevel>> {
    best_levels(a, b)
}

fn use_check(a: &Network, b: &Requirement, c: &Budget) -> NetworkReport {
    check(a, b, c)
}

fn use_check_by_flows(a: &Network, b: &Requirement, c: &Budget) -> NetworkReport {
    check_by_flows(a, b, c)
}

fn use_design(
    a: &Network,
    b: &DesignOptions,
    c: &Budget,
) -> Result<(Scheme, CodeReport), DesignError> {
    design(a, b, c)
}

fn use_eavesdrop(a: &Code, b: &[usize], c: &Budget) -> Result<Tap, CodeError> {
    eavesdrop(a, b, c)
}

fn use_export(a: &LabelledMatrix, b: ExportFormat) -> String {
    export(a, b)
}

fn use_files_Cause_fields(value: &files::Cause) {
    match value {
        files::Cause::TooFew {
            chunk,
            good,
            needed,
        } => {
            is::<u32>(chunk);
            is::<usize>(good);
            is::<usize>(needed);
        }
        files::Cause::Inconsistent {
            chunk,
            usable,
            needed,
        } => {
            is::<u32>(chunk);
            is::<usize>(usable);
            is::<usize>(needed);
        }
        files::Cause::Forged { chunk, needed } => {
            is::<u32>(chunk);
            is::<usize>(needed);
        }
        files::Cause::Detected { chunk } => {
            is::<u32>(chunk);
        }
        files::Cause::Split {} => {}
        files::Cause::OtherScheme { needed } => {
            is::<usize>(needed);
        }
        files::Cause::Newer { version } => {
            is::<u8>(version);
        }
        _ => {}
    }
}
fn use_files_Cause_more_needed(a: files::Cause) -> Option<usize> {
    files::Cause::more_needed(a)
}
implements! { files::Cause: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_files_DecodeError_fields(value: &files::DecodeError) {
    match value {
        files::DecodeError::Refused { cause, findings } => {
            is::<files::Cause>(cause);
            is::<files::Findings>(findings);
        }
        files::DecodeError::Field { 0: field_0 } => {
            is::<gf::FieldError>(field_0);
        }
        files::DecodeError::Count { outputs, sources } => {
            is::<usize>(outputs);
            is::<usize>(sources);
        }
        files::DecodeError::Write { index, error } => {
            is::<usize>(index);
            is::<std::io::Error>(error);
        }
        _ => {}
    }
}
implements! { files::DecodeError: Send + Sync + Unpin + std::fmt::Debug + std::error::Error +
std::fmt::Display + From<gf::FieldError> }

fn use_files_Delivered_fields(value: &files::Delivered) {
    match value {
        files::Delivered { name, len, .. } => {
            is::<Vec<u8>>(name);
            is::<u64>(len);
        }
    }
}
implements! { files::Delivered: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_files_Delivery_fields(value: &files::Delivery) {
    match value {
        files::Delivery {
            mode,
            files,
            checked,
            findings,
            ..
        } => {
            is::<files::Mode>(mode);
            is::<Vec<files::Delivered>>(files);
            is::<bool>(checked);
            is::<files::Findings>(findings);
        }
    }
}
implements! { files::Delivery: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq }

fn use_files_Fault_fields(value: &files::Fault) {
    match value {
        files::Fault::Empty {} => {}
        files::Fault::Foreign {} => {}
        files::Fault::FromSource {} => {}
        files::Fault::Newer { 0: field_0 } => {
            is::<u8>(field_0);
        }
        files::Fault::OtherScheme {} => {}
        files::Fault::OtherMode {} => {}
        files::Fault::OtherRound {} => {}
        files::Fault::Damaged {} => {}
        files::Fault::Wrong {} => {}
        _ => {}
    }
}
implements! { files::Fault: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::fmt::Display }

fn use_files_Findings_fields(value: &files::Findings) {
    match value {
        files::Findings {
            packets,
            missing,
            corrupted,
            two_faced,
            ..
        } => {
            is::<Vec<files::PacketFinding>>(packets);
            is::<Vec<usize>>(missing);
            is::<Vec<usize>>(corrupted);
            is::<Vec<usize>>(two_faced);
        }
    }
}
implements! { files::Findings: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_files_Mode_fields(value: &files::Mode) {
    match value {
        files::Mode::Sealed {} => {}
        files::Mode::Raw {} => {}
        _ => {}
    }
}
implements! { files::Mode: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash }

fn use_files_PacketFinding_fields(value: &files::PacketFinding) {
    match value {
        files::PacketFinding { relay, fault, .. } => {
            is::<Option<usize>>(relay);
            is::<Option<files::Fault>>(fault);
        }
    }
}
implements! { files::PacketFinding: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq }

fn use_files_Policy_fields(value: &files::Policy) {
    match value {
        files::Policy::Correct {} => {}
        files::Policy::Detect {} => {}
        _ => {}
    }
}
implements! { files::Policy: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq }

fn use_files_SendError_fields(value: &files::SendError) {
    match value {
        files::SendError::Field { 0: field_0 } => {
            is::<gf::FieldError>(field_0);
        }
        files::SendError::NoSuchRelay { relay, relays } => {
            is::<usize>(relay);
            is::<usize>(relays);
        }
        files::SendError::Sources { heard, given } => {
            is::<Vec<usize>>(heard);
            is::<Vec<usize>>(given);
        }
        files::SendError::Count {
            inputs,
            outputs,
            sources,
            relays,
        } => {
            is::<usize>(inputs);
            is::<usize>(outputs);
            is::<usize>(sources);
            is::<usize>(relays);
        }
        files::SendError::Source { index, fault } => {
            is::<usize>(index);
            is::<files::SourceFault>(fault);
        }
        files::SendError::SamePacket { first, second } => {
            is::<usize>(first);
            is::<usize>(second);
        }
        files::SendError::Unequal { shorter, longer } => {
            is::<usize>(shorter);
            is::<usize>(longer);
        }
        files::SendError::PartSymbol { symbol } => {
            is::<usize>(symbol);
        }
        files::SendError::Randomness { 0: field_0 } => {
            is::<std::io::Error>(field_0);
        }
        files::SendError::Write { relay, error } => {
            is::<usize>(relay);
            is::<std::io::Error>(error);
        }
        _ => {}
    }
}
implements! { files::SendError: Send + Sync + Unpin + std::fmt::Debug + std::error::Error +
std::fmt::Display + From<gf::FieldError> }

fn use_files_SourceFault_fields(value: &files::SourceFault) {
    match value {
        files::SourceFault::Read { 0: field_0 } => {
            is::<std::io::Error>(field_0);
        }
        files::SourceFault::NotSealed {} => {}
        files::SourceFault::Sealed {} => {}
        files::SourceFault::Damaged { chunk } => {
            is::<u32>(chunk);
        }
        files::SourceFault::Newer { version } => {
            is::<u8>(version);
        }
        files::SourceFault::TooLong {} => {}
        _ => {}
    }
}
implements! { files::SourceFault: Send + Sync + Unpin + std::fmt::Debug + std::error::Error +
std::fmt::Display + From<std::io::Error> }

fn use_files_decode<P: std::io::Read + std::io::Seek + Send, W: std::io::Write + Send>(
    a: &Scheme,
    b: &mut [P],
    c: &mut [W],
    d: files::Policy,
) -> Result<files::Delivery, files::DecodeError> {
    files::decode(a, b, c, d)
}

fn use_files_encode<R: std::io::Read + Send, W: std::io::Write + Send>(
    a: &Scheme,
    b: files::Mode,
    c: Vec<(impl std::convert::AsRef<[u8]>, R)>,
    d: &mut [W],
) -> Result<(), files::SendError> {
    files::encode(a, b, c, d)
}

fn use_files_falsify(
    a: impl std::io::Read,
    b: impl std::io::Write,
    c: impl FnMut(&mut [u8]),
) -> std::io::Result<()> {
    files::falsify(a, b, c)
}

fn use_files_relay<R: std::io::Read + Send>(
    a: &Scheme,
    b: usize,
    c: files::Mode,
    d: Vec<(usize, R)>,
    e: impl std::io::Write + Send,
) -> Result<(), files::SendError> {
    files::relay(a, b, c, d, e)
}

fn use_files_seal(
    a: &[u8],
    b: impl std::io::Read,
    c: impl std::io::Write,
) -> Result<(), files::SendError> {
    files::seal(a, b, c)
}

fn use_generate(a: usize, b: usize, c: &Requirement, d: &Budget) -> Result<Shaped, ShapeError> {
    generate(a, b, c, d)
}

fn use_merge(a: &[ShareResult]) -> Result<CodeReport, MergeError> {
    merge(a)
}

fn use_profile(a: &Network, b: &Budget) -> Vec<LevelBounds> {
    profile(a, b)
}

fn use_read_matrix(a: &[u8], b: &ReadOptions) -> Result<Reading<LabelledMatrix>, ReadError> {
    read_matrix(a, b)
}

fn use_read_network(a: &[u8], b: &ReadOptions) -> Result<Reading<Network>, ReadError> {
    read_network(a, b)
}

fn use_repair(a: &Network, b: &Requirement, c: &Budget) -> Result<Shaped, ShapeError> {
    repair(a, b, c)
}

fn use_svg_Emphasis_fields<'a>(value: &svg::Emphasis<'a>) {
    match value {
        svg::Emphasis::None {} => {}
        svg::Emphasis::Bottleneck { 0: field_0 } => {
            is::<&'a Bottleneck>(field_0);
        }
        svg::Emphasis::Changes { 0: field_0 } => {
            is::<&'a Network>(field_0);
        }
        _ => {}
    }
}
implements! { svg::Emphasis<'static>: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug }

fn use_svg_network(a: &Network, b: svg::Emphasis<'_>) -> String {
    svg::network(a, b)
}

fn use_svg_profile(a: &[LevelBounds]) -> String {
    svg::profile(a)
}

fn use_trim(a: &Network, b: &Requirement, c: &Budget) -> Result<Shaped, ShapeError> {
    trim(a, b, c)
}
