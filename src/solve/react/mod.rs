//! React's types: components, what they render, and hooks.

mod component;
mod config;
mod hook;
mod locate;
mod renders;
