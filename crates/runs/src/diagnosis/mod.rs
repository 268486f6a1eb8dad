//! Why a search ended with less than it should have, found by trying its result again.

mod gap;
mod symptoms;
mod verdict;
