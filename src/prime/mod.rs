//! Primality tests, prime generation and nonresidue search, for numbers that may be secret.

mod baillie_psw;
mod euler;
mod generate;
mod job;
pub(crate) mod miller_rabin;
mod nonresidue;
pub(crate) mod primality;
pub(crate) mod rounds;
mod safe;
pub(crate) mod search;
pub(crate) mod small_nonresidue;
mod solovay_strassen;
pub(crate) mod trial;

pub use baillie_psw::baillie_psw_vartime;
pub use euler::euler_criterion;
pub use generate::{
    PrimeOptions, SearchJob, random_candidate_rounds, random_prime, random_prime_with,
};
pub(crate) use generate::{Progress, report};
pub use job::PrimalityJob;
pub use miller_rabin::{miller_rabin, miller_rabin_round};
pub(crate) use nonresidue::nonresidue_for_context;
pub use nonresidue::{
    pseudosquare, pseudosquare_mod_primes, random_nonresidue, random_nonresidue_mod_prime,
};
pub use primality::Primality;
pub use safe::is_safe_prime;
pub use small_nonresidue::{least_nonresidue_vartime, selfridge_d_vartime};
pub(crate) use solovay_strassen::require_prime;
pub use solovay_strassen::{solovay_strassen, solovay_strassen_round};
