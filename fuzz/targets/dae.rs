#![no_main]

homeon_fuzz::target!(Dae);
