//! The Parikh image with tree counts up to k, as weighted linear sets.
