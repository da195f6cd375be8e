//! A calculator for everything in the crate. Run it with `--help` for the commands.

mod algorithm;
mod c2sp;
mod classic;
mod command;
mod expression;
mod generate;
mod hex;
mod input;
mod jacobi;
mod modular;
mod number;
mod openssl;
mod operands;
mod pair;
mod power;
mod prime;
mod progress;
mod ring;
mod roots;
mod rsa;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use algorithm::Algorithm;
use command::Command;
use expression::Unit;
use pair::Operation;
use residuosity::{Cubic, Quartic};
use ring::Division;

/// One command's output, or the cause of its failure.
type Answer = Result<String, Box<dyn std::error::Error>>;

const HELP: &str = "\
usage: calc [--algorithm NAME] [--hex] [COMMAND]
With no command, calc reads one command a line from standard input.

  jacobi A N, kronecker A N              -1, 0 or 1
  legendre A P, euler A P                the same, with P tested
  nonresidue N                           the least a >= 2 with (a/N) = -1
  random-nonresidue P [K]                a random number that is no K-th power mod P,
                                         for K = 2 (the default), 3 or 4
  pseudosquare P Q                       a random nonresidue of both P and Q
  pow A E N                              A^E mod N, for odd N
  inverse A N                            1/A mod N, or none, for any N >= 1
  remainder A N, igcd A B                A mod N; the gcd of two integers
  prime N                                true or false
  safe-prime N                           whether N and (N-1)/2 are both prime
  miller-rabin A N                       whether N passes one round to base A
  random-prime BITS                      with any of --blum, --safe, --seed S,
                                         --residue R --modulus M, and
                                         --one-mod-two-to K for 1 mod 2^K
  rsa-key BITS                           P Q; with any of --exponent E (65537),
                                         --legacy and --c2sp HEX
  rsa-complete P Q E                     N D DP DQ QINV
  rsa-recover N E D                      P Q, the larger first; an error unless N is
                                         two distinct primes and D fits
  rsa-root A P Q E                       A^D mod N, for 0 <= A < N, with no padding
  rsa-public S N E                       S^E mod N, for 0 <= S < N, with no padding
  rsa-fips P Q E                         true, or the criteria of FIPS 186-5 it fails
  sqrt A P, cbrt A P, fourth-root A P    the least root, or none
  sqrt-pq A P Q                          the same modulo P*Q
  all-sqrts-pq A P Q                     the four roots, least first, or none
  principal-sqrt A P Q                   the root that is a square, for P, Q = 3 mod 4
  rabin-williams H P Q                   e f s with e*f*s^2 = H, for P, Q = 3, 7 mod 8
  crt A P B Q                            the x below P*Q that is A mod P and B mod Q
  sqrt-power A P K                       the least root modulo P^K < 2^4096; P may be 2
  is-cube A P, is-fourth-power A P       true or false
  partition D P                          s t with P = s^2 + D t^2, or none
  cubic X Y, cubic A B C D               (A + Bw / C + Dw): 0, 1, w or w^2
  quartic X Y, quartic A B C D           (A + Bi / C + Di): 0, 1, i, -1 or -i
  cubic-character A P                    the symbol of A over a prime of norm P; if
  quartic-character A P                  there is none, 0 or 1, and the Legendre symbol
  residue-class A Y K P                  the m < 2^K with A/Y^m a 2^K-th power, or none;
                                         Y is a nonresidue, and 2^K divides P-1
  gcd X Y, divide X Y                    the gcd; the quotient and the remainder
  self-test                              known answers through this CPU's kernels

rsa-key takes an odd E from 3 to 2^32-1. BITS is a multiple of 16 from 2048 to
8192, or from 1024 with --legacy. --c2sp gives the key of that seed by
c2sp.org/det-keygen. With another E or below 2048 bits it reads the same stream,
so the key is repeatable but is not that standard's. Keys that differ only in E
may share primes: give each its own seed. rsa-recover takes D modulo (P-1)(Q-1)
or lcm(P-1, Q-1), and N and D of up to 16384 bits.

P and Q are odd primes. X and Y are elements such as 3+4i, 2+3*I or 2-w,
or as Julia and GAP print them: 3 + 2im, 1+2*E(4), 2*E(3)-E(3)^2.
Write a number, with no spaces, as 1000003, 1,000,003, 1_000_003, 0xf4243,
0f:42:43 or 10^6+3, with + - * / ^ ** and brackets; / must be exact. It may have
8192 bits, and 16384 on the way; 1000 operands; and 64 levels of brackets and
exponents.

Or paste it as openssl rsa -text prints it, with or without its label: lines
that end in a colon, or 65537 (0x10001), whose halves must agree. On standard
input a command goes on after such a line. After its bare name or a pasted
number, it also takes missing operands from the next lines.

A command of one number needs no 0x before 32 or more hex digits with two
letters among them. prime, safe-prime and nonresidue also join the groups of hex
that an RFC prints, if they are on one line; 0x61 64 may be two numbers, and is
refused.

--hex reads the numbers of its command as hex, even those after ^ and the K of
sqrt-power; with no command, those of every line. BITS and any other K stay
decimal, unless only hex makes sense of them, as in rsa-key --hex 800.

--algorithm chooses how these commands are computed:
  jacobi           ct (the default), vartime, binary, right-shift, left-shift,
                   ordinary, lebesgue, eisenstein, eisenstein-fast, table, batch
  legendre         those of jacobi
  kronecker        ct, vartime
  sqrt             ct, vartime, tonelli-shanks
  cubic, quartic   ct, vartime, euclid-exact, euclid-approx, even-quotient
  cubic-character, quartic-character
                   ct, vartime, batch, secret-prime
  residue-class    ct, secret-prime
  gcd              ct, vartime
  prime            solovay-strassen (the default), miller-rabin, baillie-psw";

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1);
    let arguments = arguments.map(|word| word.to_string_lossy().into_owned());
    match run(arguments, io::stdin().lock(), &mut io::stdout().lock()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            if error.kind() != io::ErrorKind::BrokenPipe {
                eprintln!("error: {error}");
            }
            ExitCode::FAILURE
        }
    }
}

/// Answers the command in `arguments`, or those in `script`. True if none failed.
fn run(
    mut arguments: impl Iterator<Item = String>,
    script: impl BufRead,
    output: &mut impl Write,
) -> io::Result<bool> {
    let mut algorithm = Algorithm::Ct;
    let mut command: Vec<String> = Vec::new();
    while let Some(word) = arguments.next() {
        let name = match word.split_once('=') {
            Some(("--algorithm", name)) => name.to_owned(),
            _ if word == "--algorithm" => arguments.next().unwrap_or_default(),
            _ if word == "--help" || word == "-h" => return print(output, Ok(HELP.into())),
            // One quoted argument may hold an option and its value.
            _ if word.starts_with("--")
                && !input::words(&word).take(1).all(operands::is_option) =>
            {
                let cause = format!("unknown option {word:?}; try --help");
                return print(output, Err(cause.into()));
            }
            _ => {
                command.push(word);
                continue;
            }
        };
        match name.parse() {
            Ok(chosen) => algorithm = chosen,
            Err(cause) => return print(output, Err(cause.into())),
        }
    }
    // An option may come before its command, with its value if it has one.
    let has_options = |word: &String| word == "random-prime" || word == "rsa-key";
    let after_hex = || command.iter().position(|word| word != "--hex");
    if let Some(index) = command.iter().position(has_options).or_else(after_hex) {
        command[..=index].rotate_right(1);
    }
    if command.iter().all(|word| word == "--hex") {
        let commands = command::all(input::lines(script)?);
        answer_all(commands, algorithm, !command.is_empty(), output)
    } else {
        let command = Command::new(&command.join(" "));
        answer_all([Ok(command)], algorithm, false, output)
    }
}

fn answer_all(
    commands: impl IntoIterator<Item = io::Result<Command>>,
    algorithm: Algorithm,
    all_hex: bool,
    output: &mut impl Write,
) -> io::Result<bool> {
    let mut all_right = true;
    for command in commands {
        all_right &= match command?.words().as_deref() {
            Ok([]) => true,
            Ok([name, words @ ..]) => print(output, answer(name, words, algorithm, all_hex))?,
            Err(cause) => print(output, Err(cause.as_str().into()))?,
        };
    }
    Ok(all_right)
}

fn answer(command: &str, words: &[&str], algorithm: Algorithm, all_hex: bool) -> Answer {
    use number::parse_all as parse;
    let name: String = command.to_ascii_lowercase();
    let operands: Vec<String> = operands::read(&name, words, all_hex)?;
    let operands: &[&str] = &operands.iter().map(String::as_str).collect::<Vec<_>>();
    match name.as_str() {
        "jacobi" => jacobi::jacobi(parse(operands)?, algorithm),
        "kronecker" => jacobi::kronecker(parse(operands)?, algorithm),
        "sqrt" => prime::sqrt(parse(operands)?, algorithm),
        "euler" => prime::euler(parse(operands)?),
        "prime" => prime::prime(parse(operands)?, algorithm),
        "safe-prime" => prime::safe_prime(parse(operands)?),
        "legendre" => prime::legendre(parse(operands)?, algorithm),
        "pow" => modular::pow(parse(operands)?),
        "inverse" => modular::inverse(parse(operands)?),
        "remainder" => modular::remainder(parse(operands)?),
        "igcd" => modular::igcd(parse(operands)?),
        "self-test" => modular::self_test(parse(operands)?),
        "miller-rabin" => modular::miller_rabin(parse(operands)?),
        "random-prime" => generate::random_prime(operands),
        "rsa-key" => rsa::key(operands),
        "rsa-complete" => rsa::with_key(parse(operands)?, rsa::Operation::Complete),
        "rsa-recover" => rsa::recover(operands),
        "rsa-fips" => rsa::with_key(parse(operands)?, rsa::Operation::Criteria),
        "rsa-root" => rsa::root(parse(operands)?),
        "rsa-public" => rsa::public(parse(operands)?),
        "cbrt" => roots::cbrt(parse(operands)?),
        "fourth-root" => roots::fourth_root(parse(operands)?),
        "residue-class" => roots::residue_class(parse(operands)?, algorithm),
        "sqrt-pq" => pair::modulo_pq(parse(operands)?, Operation::LeastRoot),
        "all-sqrts-pq" => pair::modulo_pq(parse(operands)?, Operation::AllRoots),
        "principal-sqrt" => pair::modulo_pq(parse(operands)?, Operation::PrincipalRoot),
        "rabin-williams" => pair::modulo_pq(parse(operands)?, Operation::RabinWilliams),
        "crt" => pair::crt(parse(operands)?),
        "sqrt-power" => roots::sqrt_power(parse(operands)?),
        "gcd" if algorithm == Algorithm::Ct => ring::division(operands, Division::Gcd),
        "gcd" => ring::division(operands, Division::GcdVartime),
        "divide" => ring::division(operands, Division::Divide),
        "nonresidue" => prime::nonresidue(parse(operands)?),
        "random-nonresidue" => prime::random_nonresidue(operands),
        "pseudosquare" => prime::pseudosquare(parse(operands)?),
        "cubic" => ring::cubic(ring::coordinates(operands, Unit::Eisenstein)?, algorithm),
        "quartic" => ring::quartic(ring::coordinates(operands, Unit::Gaussian)?, algorithm),
        "cubic-character" => power::character::<Cubic>(parse(operands)?, algorithm, &name),
        "quartic-character" => power::character::<Quartic>(parse(operands)?, algorithm, &name),
        "is-cube" => power::is_cube(parse(operands)?),
        "is-fourth-power" => power::is_fourth_power(parse(operands)?),
        "partition" => power::partition(parse(operands)?),
        _ => Err(format!("unknown command {}; try --help", input::quote(command)).into()),
    }
}

/// Prints one line, and returns whether it was an answer rather than an error.
fn print(output: &mut impl Write, answer: Answer) -> io::Result<bool> {
    match &answer {
        Ok(text) => writeln!(output, "{text}")?,
        Err(cause) => writeln!(output, "error: {cause}")?,
    }
    Ok(answer.is_ok())
}

#[cfg(test)]
mod tests;
