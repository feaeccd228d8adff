//! Each public item of `gf` as released. Generated; never edit it.

use gf::{
    BufferMatrix, ByteLanes, Field, FieldError, Kernel, KernelError, MinorScreen, Polynomial,
    Subfield, SymbolLayout, matrix, ndarray,
};

use crate::is;

fn use_BufferMatrix_fields(value: &BufferMatrix) {
    match value {
        BufferMatrix { .. } => {}
    }
}
fn use_BufferMatrix_new(
    a: Kernel,
    b: &SymbolLayout,
    c: ndarray::ArrayView2<'_, u64>,
) -> BufferMatrix {
    BufferMatrix::new(a, b, c)
}
fn use_BufferMatrix_apply(a: &BufferMatrix, b: &[&[u8]], c: &mut [&mut [u8]]) {
    BufferMatrix::apply(a, b, c)
}
fn use_BufferMatrix_apply_and_check(a: &BufferMatrix, b: &[&[u8]], c: &mut [&mut [u8]]) -> bool {
    BufferMatrix::apply_and_check(a, b, c)
}
implements! { BufferMatrix: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug }

fn use_ByteLanes_fields(value: &ByteLanes) {
    match value {
        ByteLanes { .. } => {}
    }
}
const _: usize = ByteLanes::ALIGNMENT;
fn use_ByteLanes_new(a: Kernel, b: &Field) -> Result<ByteLanes, FieldError> {
    ByteLanes::new(a, b)
}
fn use_ByteLanes_add_products(a: &ByteLanes, b: &mut [u8], c: &[u8], d: &[u8]) {
    ByteLanes::add_products(a, b, c, d)
}
fn use_ByteLanes_invert(a: &ByteLanes, b: &mut [u8]) {
    ByteLanes::invert(a, b)
}
implements! { ByteLanes: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug }

fn use_Field_fields(value: &Field) {
    match value {
        Field { .. } => {}
    }
}
fn use_Field_of_order(a: u128) -> Result<Field, FieldError> {
    Field::of_order(a)
}
fn use_Field_binary(a: u32) -> Result<Field, FieldError> {
    Field::binary(a)
}
fn use_Field_with_modulus(a: u128) -> Result<Field, FieldError> {
    Field::with_modulus(a)
}
fn use_Field_prime(a: u64) -> Result<Field, FieldError> {
    Field::prime(a)
}
fn use_Field_characteristic(a: &Field) -> u64 {
    Field::characteristic(a)
}
fn use_Field_degree(a: &Field) -> u32 {
    Field::degree(a)
}
fn use_Field_modulus(a: &Field) -> Option<u128> {
    Field::modulus(a)
}
fn use_Field_order(a: &Field) -> u128 {
    Field::order(a)
}
fn use_Field_contains(a: &Field, b: u64) -> bool {
    Field::contains(a, b)
}
fn use_Field_add(a: &Field, b: u64, c: u64) -> u64 {
    Field::add(a, b, c)
}
fn use_Field_sub(a: &Field, b: u64, c: u64) -> u64 {
    Field::sub(a, b, c)
}
fn use_Field_neg(a: &Field, b: u64) -> u64 {
    Field::neg(a, b)
}
fn use_Field_mul(a: &Field, b: u64, c: u64) -> u64 {
    Field::mul(a, b, c)
}
fn use_Field_inv(a: &Field, b: u64) -> Option<u64> {
    Field::inv(a, b)
}
fn use_Field_div(a: &Field, b: u64, c: u64) -> Option<u64> {
    Field::div(a, b, c)
}
fn use_Field_pow(a: &Field, b: u64, c: u128) -> u64 {
    Field::pow(a, b, c)
}
fn use_Field_scale(a: &Field, b: &mut [u64], c: u64) {
    Field::scale(a, b, c)
}
fn use_Field_add_scaled(a: &Field, b: &mut [u64], c: u64, d: &[u64]) {
    Field::add_scaled(a, b, c, d)
}
fn use_Field_extend_with_difference(
    a: &Field,
    b: &mut Vec<u64>,
    c: (u64, &[u64]),
    d: (u64, &[u64]),
) {
    Field::extend_with_difference(a, b, c, d)
}
fn use_Field_dot(a: &Field, b: &[u64], c: &[u64]) -> u64 {
    Field::dot(a, b, c)
}
implements! { Field: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
std::str::FromStr<Err = FieldError> + std::fmt::Display + std::fmt::Debug + Clone + PartialEq +
Eq }

fn use_FieldError_fields(value: &FieldError) {
    match value {
        FieldError::Degree { degree } => {
            is::<u32>(degree);
        }
        FieldError::Reducible { modulus } => {
            is::<u128>(modulus);
        }
        FieldError::Order { order } => {
            is::<u128>(order);
        }
        FieldError::Name { text } => {
            is::<String>(text);
        }
        FieldError::NotASubfield { small, large } => {
            is::<u128>(small);
            is::<u128>(large);
        }
        FieldError::NotBytes { order } => {
            is::<u128>(order);
        }
        _ => {}
    }
}
implements! { FieldError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_Kernel_fields(value: &Kernel) {
    match value {
        Kernel { .. } => {}
    }
}
const _: Kernel = Kernel::PORTABLE;
fn use_Kernel_available() -> Vec<Kernel> {
    Kernel::available()
}
fn use_Kernel_active() -> Kernel {
    Kernel::active()
}
fn use_Kernel_force(a: Kernel) -> Result<(), KernelError> {
    Kernel::force(a)
}
fn use_Kernel_name(a: Kernel) -> &'static str {
    Kernel::name(a)
}
implements! { Kernel: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr<Err = KernelError> +
std::fmt::Display }

fn use_KernelError_fields(value: &KernelError) {
    match value {
        KernelError::Unavailable { name } => {
            is::<String>(name);
        }
        KernelError::InUse { active } => {
            is::<Kernel>(active);
        }
        _ => {}
    }
}
implements! { KernelError: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug + PartialEq + Eq + std::error::Error + std::fmt::Display }

fn use_MinorScreen_fields(value: &MinorScreen) {
    match value {
        MinorScreen { .. } => {}
    }
}
fn use_MinorScreen_new(a: Kernel, b: &Field) -> MinorScreen {
    MinorScreen::new(a, b)
}
fn use_MinorScreen_singular(a: &mut MinorScreen, b: ndarray::ArrayView3<'_, u64>) -> Vec<usize> {
    MinorScreen::singular(a, b)
}
implements! { MinorScreen: Send + Unpin }

fn use_Polynomial_fields(value: &Polynomial) {
    match value {
        Polynomial { .. } => {}
    }
}
fn use_Polynomial_new(a: Vec<u64>) -> Polynomial {
    Polynomial::new(a)
}
fn use_Polynomial_from_roots(a: &Field, b: impl IntoIterator<Item = u64>) -> Polynomial {
    Polynomial::from_roots(a, b)
}
fn use_Polynomial_coefficients<'this>(a: &'this Polynomial) -> &'this [u64] {
    Polynomial::coefficients(a)
}
fn use_Polynomial_degree(a: &Polynomial) -> Option<usize> {
    Polynomial::degree(a)
}
fn use_Polynomial_evaluate(a: &Polynomial, b: &Field, c: u64) -> u64 {
    Polynomial::evaluate(a, b, c)
}
fn use_Polynomial_evaluate_all(a: &Polynomial, b: &Field, c: &[u64]) -> Vec<u64> {
    Polynomial::evaluate_all(a, b, c)
}
fn use_Polynomial_add(a: &Polynomial, b: &Field, c: &Polynomial) -> Polynomial {
    Polynomial::add(a, b, c)
}
fn use_Polynomial_mul(a: &Polynomial, b: &Field, c: &Polynomial) -> Polynomial {
    Polynomial::mul(a, b, c)
}
fn use_Polynomial_div_rem(
    a: &Polynomial,
    b: &Field,
    c: &Polynomial,
) -> Option<(Polynomial, Polynomial)> {
    Polynomial::div_rem(a, b, c)
}
fn use_Polynomial_gcd(a: &Polynomial, b: &Field, c: &Polynomial) -> Polynomial {
    Polynomial::gcd(a, b, c)
}
implements! { Polynomial: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug + Default + PartialEq + Eq }

fn use_Subfield_fields(value: &Subfield) {
    match value {
        Subfield { .. } => {}
    }
}
fn use_Subfield_new(a: &Field, b: &Field) -> Result<Subfield, FieldError> {
    Subfield::new(a, b)
}
fn use_Subfield_field<'this>(a: &'this Subfield) -> &'this Field {
    Subfield::field(a)
}
fn use_Subfield_embed(a: &Subfield, b: u64) -> u64 {
    Subfield::embed(a, b)
}
fn use_Subfield_restrict(a: &Subfield, b: u64) -> Option<u64> {
    Subfield::restrict(a, b)
}
fn use_Subfield_coordinates(a: &Subfield, b: u64) -> u64 {
    Subfield::coordinates(a, b)
}
fn use_Subfield_element(a: &Subfield, b: u64) -> u64 {
    Subfield::element(a, b)
}
implements! { Subfield: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe +
Clone + std::fmt::Debug }

fn use_SymbolLayout_fields(value: &SymbolLayout) {
    match value {
        SymbolLayout { .. } => {}
    }
}
fn use_SymbolLayout_new(a: &Field) -> Result<SymbolLayout, FieldError> {
    SymbolLayout::new(a)
}
fn use_SymbolLayout_width(a: &SymbolLayout) -> usize {
    SymbolLayout::width(a)
}
fn use_SymbolLayout_carrier<'this>(a: &'this SymbolLayout) -> &'this Field {
    SymbolLayout::carrier(a)
}
fn use_SymbolLayout_byte_field<'this>(a: &'this SymbolLayout) -> &'this Field {
    SymbolLayout::byte_field(a)
}
fn use_SymbolLayout_lift(a: &SymbolLayout, b: u64) -> u64 {
    SymbolLayout::lift(a, b)
}
fn use_SymbolLayout_symbol(a: &SymbolLayout, b: u64) -> u64 {
    SymbolLayout::symbol(a, b)
}
fn use_SymbolLayout_element(a: &SymbolLayout, b: u64) -> u64 {
    SymbolLayout::element(a, b)
}
implements! { SymbolLayout: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe
+ Clone + std::fmt::Debug }

fn use_matrix_Echelon_fields(value: &matrix::Echelon) {
    match value {
        matrix::Echelon { rows, pivots, .. } => {
            is::<ndarray::Array2<u64>>(rows);
            is::<Vec<usize>>(pivots);
        }
    }
}
fn use_matrix_Echelon_free_columns(a: &matrix::Echelon) -> Vec<usize> {
    matrix::Echelon::free_columns(a)
}
implements! { matrix::Echelon: Send + Sync + Unpin + std::panic::UnwindSafe +
std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq }

fn use_matrix_echelon(a: &Field, b: ndarray::ArrayView2<'_, u64>) -> matrix::Echelon {
    matrix::echelon(a, b)
}

fn use_matrix_inverse(a: &Field, b: ndarray::ArrayView2<'_, u64>) -> Option<ndarray::Array2<u64>> {
    matrix::inverse(a, b)
}

fn use_matrix_null_space(a: &Field, b: ndarray::ArrayView2<'_, u64>) -> ndarray::Array2<u64> {
    matrix::null_space(a, b)
}

fn use_matrix_product(
    a: &Field,
    b: ndarray::ArrayView2<'_, u64>,
    c: ndarray::ArrayView2<'_, u64>,
) -> ndarray::Array2<u64> {
    matrix::product(a, b, c)
}

fn use_matrix_rank(a: &Field, b: ndarray::ArrayView2<'_, u64>) -> usize {
    matrix::rank(a, b)
}
