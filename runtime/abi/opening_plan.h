#pragma once

#include "runtime/abi/logarithm.h"
#include "runtime/abi/serial.h"

#include <vector>

// A vector of R * K entries is committed as R rows of K, entry i in row i mod R. Each row, followed
// by B blinders, is the coefficients of a polynomial, and a column holds every row's value at one of
// n points. An opening combines the rows into u and checks t columns against it. u is either sent
// whole, or committed in its turn as the next level. docs/soundness.md derives the bounds here.
namespace spc::abi {

constexpr unsigned saltBytes = 16, wholeDigestBytes = 32, mostRowBits = 12, mostCodeBits = 32;
constexpr uint64_t defaultOpenings = 16, mostBlinders = 1 << 22;

struct Level {
  uint8_t rowBits = 0;
  /// K.
  uint64_t columns = 1;
  uint64_t blinders = 0;
  uint8_t codeBits = 0;
  uint32_t queries = 0, grindingBits = 0;
  /// Its Merkle tree keeps so many bytes of each digest.
  uint8_t digestBytes = wholeDigestBytes;
  /// Zero for unique decoding. Otherwise at least 3: the m of a radius just short of Johnson's.
  uint32_t multiplicity = 0;
  SPC_MEMBERS(rowBits, columns, blinders, codeBits, queries, grindingBits, digestBytes, multiplicity)

  uint64_t rows() const { return uint64_t{1} << rowBits; }
  uint64_t codeLength() const { return uint64_t{1} << codeBits; }
  uint64_t messageLength() const { return columns + blinders; }
  bool isListDecoded() const { return multiplicity != 0; }

  /// A word is *close* to a codeword if they agree in this many places or more.
  uint64_t closeAgreement() const;
  /// How many codewords can be close to one word.
  mpz_class listSize() const;
  /// How many challenges can fold the rows so that a codeword comes close that was not close before.
  mpz_class badFoldChallenges() const;
  /// How many points fail to tell all the vectors of one list apart, read as polynomials.
  mpz_class badSamples() const;
  /// -log2 of the chance that a word and a codeword that are not close agree at all the queries, rounded
  /// down. The proof of work counts too.
  FixedBits querySecurity() const;
  /// The birthday bound.
  FixedBits digestSecurity() const { return oneBit * digestBytes * 8 / 2; }
};

/// What an opening adds to a proof.
struct OpeningBytes {
  /// With their salts.
  uint64_t columns = 0;
  /// On average, since the queries decide how many digests they share.
  uint64_t paths = 0;
  /// u, and all else: roots, nonces and the messages between levels.
  uint64_t combinations = 0;

  uint64_t total() const { return columns + paths + combinations; }
  OpeningBytes& operator+=(const OpeningBytes& other);
};

/// Of one level, without the first K entries of u. A leaf has a salt if the level has blinders.
OpeningBytes levelBytes(const Level& level, uint64_t columnBytes, unsigned elementBytes);

struct OpeningPlan {
  struct Stretch {
    uint64_t first = 0, count = 0;
    SPC_MEMBERS(first, count)
  };

  std::vector<Level> levels;
  /// The vector is cut into *blocks*, each of which ends as one entry of the last u. These are committed, one
  /// after the other and then zeros, and the rest count as zero. Empty if the whole vector is committed.
  std::vector<Stretch> keptBlocks;
  /// The first level has the pad as a further row. One of its blinders is then the *spare*, which hides no
  /// column.
  bool carriesPad = false;
  SPC_MEMBERS(levels, keptBlocks, carriesPad)

  /// A block has 2^this entries.
  unsigned blockBits() const;
  /// -log2 of the error of its worst round, rounded down, with challenges from a field of that size. The
  /// proof's own trees may stand for so many `candidates`.
  FixedBits security(const mpz_class& fieldSize, const mpz_class& candidates = 1) const;
  /// For entries of that size. A published commitment's mask has a Merkle tree of its own.
  OpeningBytes bytes(unsigned entryBytes, unsigned elementBytes, bool isPublished) const;
};

} // namespace spc::abi
