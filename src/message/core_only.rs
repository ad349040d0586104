//! The gate in front of what the core leaves out.
//!
//! The page first loads a small build of the engine, its core, which the build script compiles with
//! `--cfg core_only`. Asked for anything that it lacks, the core returns `engine.not_in_core`, and
//! the page repeats the call on the whole engine. Every other build is whole.

#[cfg(core_only)]
super::messages! { "engine":
    error(NotInCore) not_in_core() = "This needs the whole engine, and only its core is loaded.";
}

/// Wraps an expression that gives a `Result`. In the core the expression is not compiled, and the
/// result is `not_in_core`. That error must reach the caller: never gate what is only tried.
#[cfg(not(core_only))]
macro_rules! whole_engine {
    ($result:expr) => {{
        let result: $crate::message::Result<_> = $result;
        result
    }};
}

#[cfg(core_only)]
macro_rules! whole_engine {
    ($result:expr) => {
        $crate::message::Result::Err($crate::message::not_in_core())
    };
}

pub(crate) use whole_engine;
