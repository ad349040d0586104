//! A program that names every public item of the release, with its exact type. It stops compiling
//! if one is removed, renamed, moved or retyped, or loses a trait.
//!
//! Every path starts with `beadwork::` or `std::`, so a user needs no other crate to name a type.

// Signatures are spelt out in full, because an alias would hide what is pinned.
#![allow(clippy::type_complexity)]

use beadwork::schemars::JsonSchema;
use beadwork::serde::{Serialize, de::DeserializeOwned};
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// Functions and methods, each as the function pointer that it coerces to.
macro_rules! signatures {
    ($($function:path: $pointer:ty;)*) => {
        $(const _: $pointer = $function;)*
    };
}

/// The traits of a type.
macro_rules! implements {
    ($type:ty: $($traits:tt)*) => {
        const _: () = {
            const fn check<T: $($traits)*>() {}
            check::<$type>();
        };
    };
}

/// The public fields of a struct. Unlike a reference, a raw pointer is not coerced to another type.
macro_rules! fields {
    ($type:ty: $($field:ident: $kind:ty),* $(,)?) => {
        const _: fn(&mut $type) = |value| {
            $(let _: *mut $kind = &raw mut value.$field;)*
        };
    };
}

/// The variants of an enum, and a test of how each is spelt in JSON.
macro_rules! variants {
    ($test:ident, $type:ident: $($variant:ident = $spelling:literal),* $(,)?) => {
        #[test]
        fn $test() {
            $(assert_eq!(beadwork::serde_json::json!($type::$variant), $spelling);)*
        }
    };
}

/// Constants that keep their type, and may rise but not fall.
macro_rules! at_least {
    ($($name:ident: $type:ty = $least:literal;)*) => {
        $(const _: () = {
            let value: $type = $name;
            assert!(value >= $least);
        };)*
    };
}

mod build;
mod choices;
mod limits;
mod profile;
mod root;
mod settings;
mod toolpath;
mod usage;

/// What the compiler gives plain data. A private field can take these away unnoticed.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// What every type of a setting has.
trait Setting:
    AutoTraits + Clone + Debug + PartialEq + Serialize + DeserializeOwned + JsonSchema
{
}
impl<T> Setting for T where
    T: AutoTraits + Clone + Debug + PartialEq + Serialize + DeserializeOwned + JsonSchema
{
}

/// What every struct of settings has.
trait Group: Setting + Default {}
impl<T: Setting + Default> Group for T {}

/// What every enum of choices has.
trait Choice: Setting + Copy + Eq {}
impl<T: Setting + Copy + Eq> Choice for T {}
