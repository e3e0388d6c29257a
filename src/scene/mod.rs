//! A positioned net as plain shapes.
