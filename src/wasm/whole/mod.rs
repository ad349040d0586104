//! The functions that only the whole engine exports. A first visit to the page needs none of them,
//! so the core leaves them out, and with them all the code that nothing else calls.

mod images;
mod jobs;
mod profile;
mod projects;
