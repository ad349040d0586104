//! The macros that state each setting once: help, label, name, type, default, range and unit.
//!
//! From one declaration come the Rust struct, its reader, its TypeScript type and its JSON Schema.
//! The checks, the page's form and the reference in the docs are all made from that schema.

/// Gives a type the schema that the block makes.
macro_rules! json_schema {
    ($name:ident, |$generator:pat_param| $schema:block) => {
        impl schemars::JsonSchema for $name {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema($generator: &mut schemars::SchemaGenerator) -> schemars::Schema $schema
        }
    };
}

/// Declares a struct of settings, one line for each:
///
/// ```text
/// /// The help.
/// "Label" name: Type = default, least..=greatest "unit";
/// ```
///
/// Clauses before the semicolon tell a form when to show a setting, or a whole group:
///
/// | Clause | Meaning |
/// |---|---|
/// | `=> when "key" [values]` | It is read only while that key has one of the values. |
/// | `=> on "process" [values]` | On such a machine, these values stand for those of `when`. |
/// | `=> offers "process" ["choice" "Label", ...]` | The choices that such a machine has. |
macro_rules! group {
    ($(#[doc = $about:literal])* $group:ident {
        $(
            $(#[doc = $help:literal])*
            $label:literal $field:ident: $kind:ty $(= $default:expr)?
            $(, $min:literal..=$max:literal $unit:literal)?
            $(=> when $key:literal $values:tt)?
            $(=> on $process:literal $process_values:tt)*
            $(=> offers $offerer:literal [$($offer:literal $offer_label:literal),*])*;
        )*
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[cfg_attr(feature = "js", derive(tsify::Tsify), tsify(missing_as_null))]
        #[serde(default, rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $group {
            $(
                $(#[doc = $help])*
                pub $field: $kind,
            )*
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($field: group!(@default $($default)?),)* }
            }
        }

        const _: () = {
            use $crate::settings::table::{Field, group_schema, read_group};

            static FIELDS: &[Field] = &[$(Field {
                name: stringify!($field),
                label: $label,
                help: concat!($($help, "\n"),*),
                range: group!(@option $($crate::settings::table::Range {
                    min: $min as f64,
                    max: $max as f64,
                    unit: $unit,
                })?),
                when: group!(@option $($crate::settings::table::When {
                    key: $key,
                    values: stringify!($values),
                })?),
                when_by_process: &[$($crate::settings::table::ProcessValues {
                    process: $process,
                    values: stringify!($process_values),
                }),*],
                choices_by_process: &[$($crate::settings::table::ProcessChoices {
                    process: $offerer,
                    spellings: &[$($offer),*],
                    labels: &[$($offer_label),*],
                }),*],
                schema: <$kind as schemars::JsonSchema>::json_schema,
            }),*];

            impl<'a> serde::Deserialize<'a> for $group {
                fn deserialize<D>(given: D) -> std::result::Result<Self, D::Error>
                where
                    D: serde::Deserializer<'a>,
                {
                    let mut group = Self::default();
                    read_group(given, FIELDS, &mut [$(&mut group.$field),*])?;
                    Ok(group)
                }
            }

            json_schema!($group, |generator| {
                let defaults = $crate::settings::to_json(&Self::default());
                group_schema(concat!($($about, "\n"),*), FIELDS, defaults, generator)
            });
        };
    };
    (@option) => { None };
    (@option $value:expr) => { Some($value) };
    (@default) => { Default::default() };
    (@default $value:expr) => { $value };
}

/// Declares a setting's choices, each with its spelling and its label.
macro_rules! choice {
    ($(#[doc = $about:literal])* $name:ident {
        $($variant:ident = $spelling:literal $label:literal,)*
    }) => {
        $(#[doc = $about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
        #[cfg_attr(feature = "js", derive(tsify::Tsify))]
        #[non_exhaustive]
        pub enum $name {
            $(#[serde(rename = $spelling)] $variant,)*
        }

        impl<'a> serde::Deserialize<'a> for $name {
            fn deserialize<D>(given: D) -> std::result::Result<Self, D::Error>
            where
                D: serde::Deserializer<'a>,
            {
                let index = $crate::settings::table::read_choice(given, &[$($spelling),*])?;
                Ok([$(Self::$variant),*][index])
            }
        }

        json_schema!($name, |_| {
            let about = concat!($($about, "\n"),*);
            $crate::settings::table::choice_schema(about, &[$($spelling),*], &[$($label),*])
        });
    };
}

/// Declares choices that each stand for a data file of settings, named like the choice.
macro_rules! presets {
    ($(#[doc = $about:literal])* $name:ident {
        $($variant:ident = $spelling:literal $label:literal $place:ident $json:literal,)*
    }) => {
        choice! { $(#[doc = $about])* $name { $($variant = $spelling $label,)* } }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// What a list calls it.
            pub fn label(self) -> &'static str {
                [$($label),*][self as usize]
            }

            /// All of its file. In the core, that of a printer of the catalogue is null.
            pub(super) fn file(self) -> serde_json::Value {
                let json = [$(presets!(@$place $json)),*][self as usize];
                serde_json::from_str(json).expect("build.rs has written it")
            }

            /// The settings in its file.
            pub(super) fn preset(self) -> serde_json::Value {
                $crate::settings::table::without_about(self.file())
            }
        }
    };
    (@built_in $json:literal) => { $json };
    (@catalogue $json:literal) => { if cfg!(core_only) { "null" } else { $json } };
}
