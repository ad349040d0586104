//! Tests through the public interface. They read the G-code, and assert on what it would print.

mod broken_meshes;
mod command;
mod common;
mod corpus;
mod formats;
mod layers;
mod machine;
mod paths;
mod reading;
mod rebuilding;
mod settings;
mod sleeve_features;
mod sleeves;
