//! The macro with which a folder declares its errors and warnings, each once.

/// Makes a function for each message. Its id is the prefix, a dot and the function's name.
///
/// ```text
/// messages! { "mesh":
///     error(MalformedFile) bad_line(text: &str, line: u32) [line(line)] =
///         "has \"{text}\" in line {line}. Export it again.";
///     warning holes_closed(count: usize) = "had {count:hole} closed.";
///     phrase in_part(number: usize) [object(number - 1)] = "In part {number},";
/// }
///
/// return Err(messages::bad_line(&text, number));
/// ```
///
/// An `error` returns a `Failure` with that code, and a `warning` or a `phrase` a `Message`. A
/// phrase is a piece of other messages: their context, or one of their arguments. The square
/// brackets hold the subject, as calls of `Subject`'s methods. `english.rs` describes the
/// template; one that names an argument which is not declared does not compile.
macro_rules! messages {
    ($prefix:literal:
        $(
            $(#[$attribute:meta])*
            $kind:ident $(($code:ident))? $name:ident($($argument:ident: $type:ty),* $(,)?)
            $([$($about:ident($value:expr)),*])? = $template:literal;
        )*
    ) => {$(
        $(#[$attribute])*
        #[cold]
        pub(crate) fn $name($($argument: $type),*) -> $crate::message::messages!(@type $kind) {
            const {
                let names: &[&str] = &[$(stringify!($argument)),*];
                assert!($crate::message::names_only($template, names), "unknown argument");
            }
            let subject = $crate::message::Subject::default()$($(.$about($value))*)?;
            let arguments = vec![$((stringify!($argument), $argument.into())),*];
            let id = concat!($prefix, ".", stringify!($name));
            let message = $crate::message::Message::new(id, $template, arguments, subject);
            $crate::message::messages!(@result message $($code)?)
        }
    )*};
    (@type error) => { $crate::message::Failure };
    (@type warning) => { $crate::message::Message };
    (@type phrase) => { $crate::message::Message };
    (@result $message:ident) => { $message };
    (@result $message:ident $code:ident) => {
        $crate::message::Failure::new($crate::message::ErrorCode::$code, $message)
    };
}
pub(crate) use messages;
