//! Values as bytes. Reading gives none for anything that writing would not have made, and never panics.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Severity};
use crate::source::{Name, Span};

pub trait Stored: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(bytes: &mut &[u8]) -> Option<Self>;
}

/// Stores a struct as its fields, in order.
macro_rules! stored_struct {
    ($name:ident { $($field:ident),* }) => {
        impl $crate::project::cache::codec::Stored for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $($crate::project::cache::codec::Stored::write(&self.$field, out);)*
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: $crate::project::cache::codec::Stored::read(bytes)?),* })
            }
        }
    };
}
pub(super) use stored_struct;

macro_rules! stored_numbers {
    ($($number:ty),*) => {$(
        impl Stored for $number {
            fn write(&self, out: &mut Vec<u8>) {
                out.extend(self.to_le_bytes());
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self::from_le_bytes(bytes.split_off(..size_of::<Self>())?.try_into().ok()?))
            }
        }
    )*};
}

stored_numbers!(u8, u32, u64, u128);
stored_struct!(Span { start, end });

impl Stored for bool {
    fn write(&self, out: &mut Vec<u8>) {
        u8::from(*self).write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        u8::read(bytes)?.try_into().ok()
    }
}

fn write_text(text: &str, out: &mut Vec<u8>) {
    (text.len() as u32).write(out);
    out.extend(text.as_bytes());
}

fn read_text<'b>(bytes: &mut &'b [u8]) -> Option<&'b str> {
    let length = u32::read(bytes)? as usize;
    std::str::from_utf8(bytes.split_off(..length)?).ok()
}

impl Stored for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_text(self, out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        read_text(bytes).map(String::from)
    }
}

impl Stored for Name {
    fn write(&self, out: &mut Vec<u8>) {
        write_text(self.as_str(), out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        read_text(bytes).map(Name::new)
    }
}

impl Stored for Code {
    fn write(&self, out: &mut Vec<u8>) {
        write_text(self.as_str(), out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Code::from_text(read_text(bytes)?)
    }
}

impl Stored for Severity {
    fn write(&self, out: &mut Vec<u8>) {
        (*self == Severity::Error).write(out);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(if bool::read(bytes)? { Severity::Error } else { Severity::Warning })
    }
}

impl<T: Stored> Stored for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        if bool::read(bytes)? { T::read(bytes).map(Some) } else { Some(None) }
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u32).write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        (0..u32::read(bytes)?).map(|_| T::read(bytes)).collect()
    }
}

impl<T: Stored> Stored for FxHashMap<String, T> {
    fn write(&self, out: &mut Vec<u8>) {
        (self.len() as u32).write(out);
        for (key, value) in self {
            key.write(out);
            value.write(out);
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        (0..u32::read(bytes)?).map(|_| Some((String::read(bytes)?, T::read(bytes)?))).collect()
    }
}
