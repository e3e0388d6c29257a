//! Strategies, breakpoints, the timeline and the profile.
