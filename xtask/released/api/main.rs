//! A use of each public item of the released libraries, written by `../list_api.py`. It only has
//! to compile, which `cargo xtask check-released` checks.

#![allow(dead_code, deprecated, non_snake_case, unused_imports)]

/// Compiles only if the type has these traits.
macro_rules! implements {
    ($type:ty: $($traits:tt)+) => {
        const _: () = {
            const fn has<T: $($traits)+>() {}
            has::<$type>()
        };
    };
}

/// Compiles only if the field has this type.
fn is<T>(_field: &T) {}

mod of_flow;
mod of_gf;
mod of_sman_core;
