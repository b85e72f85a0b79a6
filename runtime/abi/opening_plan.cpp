#include "runtime/abi/opening_plan.h"

#include <algorithm>

namespace spc::abi {
namespace {

mpz_class quotientAbove(const mpz_class& dividend, const mpz_class& divisor) {
  return (dividend + divisor - 1) / divisor;
}

/// The digests that the paths of t queries need, on average. They share the top log2(t) levels of the tree,
/// and most of the next.
uint64_t pathDigests(const Level& level) {
  FixedBits each = level.codeBits * oneBit - log2Below(level.queries) - oneBit / 8 * 7;
  return (static_cast<__int128_t>(each) * level.queries >> fractionBits) +
         (uint64_t{level.queries} * level.queries >> level.codeBits) + 1;
}

} // namespace

// With k for the message's length, unique decoding allows (n - k) / 2 differences. The Johnson radius asks
// for an agreement of sqrt(k n), and we stay short of it by a factor of 1 + 1/m.
uint64_t Level::closeAgreement() const {
  if (!isListDecoded())
    return codeLength() - (codeLength() - messageLength()) / 2;
  uint64_t root = mpz_class(sqrt(mpz_class(codeLength()) * messageLength())).get_ui() + 1;
  return root + (root + multiplicity - 1) / multiplicity;
}

// Johnson's bound: L sets of a places among n, of which any two share at most k - 1, have
// L (a^2 - n (k - 1)) <= n (a - (k - 1)).
mpz_class Level::listSize() const {
  if (!isListDecoded())
    return 1;
  mpz_class n = codeLength(), a = closeAgreement(), shared = messageLength() - 1;
  return n * (a - shared) / (a * a - n * shared);
}

// In unique decoding it is n, for any number of rows (Ben-Sasson, Carmon, Ishai, Kopparty and Saraf; Diamond
// and Gruen). Past that, Theorem 4.6 of Ben-Sasson, Carmon, Habock, Kopparty and Saraf allows, for one
// pair of rows,
//
//     (2 M^5 + 3 M gamma rho) / (3 rho^(3/2)) n  +  M / sqrt(rho),
//
// with M = m + 1/2, rho = (k - 1) / n and the radius gamma. We put 1 for gamma rho, and add up the pairs.
mpz_class Level::badFoldChallenges() const {
  mpz_class n = codeLength();
  if (!isListDecoded())
    return n;
  mpz_class degree = messageLength() - 1, root = sqrt(n * degree), twiceM = 2 * multiplicity + 1;
  mpz_class fifthPower = twiceM * twiceM * twiceM * twiceM * twiceM;
  // 1 / sqrt(rho) is at most n / root, and 2 M^5 + 3 M is ((2M)^5 + 24 (2M)) / 16.
  mpz_class onePair = quotientAbove((fifthPower + 24 * twiceM) * n * n * n, 3 * 16 * degree * root) +
                      quotientAbove(twiceM * n, 2 * root);
  return onePair * std::max<uint64_t>(rows() / 2, 1);
}

// Two polynomials with R K coefficients agree at fewer than R K points.
mpz_class Level::badSamples() const {
  mpz_class list = listSize();
  return list * (list - 1) / 2 * rows() * columns;
}

// The t queries are distinct, so with a places that agree the chance is the product of (a - i) / (n - i) over
// i < t. The logarithm of that factor is concave in i, so the middle i, (t - 1) / 2, bounds them all.
FixedBits Level::querySecurity() const {
  uint64_t agreeing = std::max<uint64_t>(closeAgreement() - 1, queries);
  FixedBits each = log2Below(2 * codeLength() + 1 - queries) - log2Above(2 * agreeing + 1 - queries);
  constexpr FixedBits most = 1024 * oneBit;
  return grindingBits * oneBit +
         static_cast<FixedBits>(std::clamp<__int128_t>(static_cast<__int128_t>(each) * queries, 0, most));
}

OpeningBytes& OpeningBytes::operator+=(const OpeningBytes& other) {
  columns += other.columns;
  paths += other.paths;
  combinations += other.combinations;
  return *this;
}

OpeningBytes levelBytes(const Level& level, uint64_t columnBytes, unsigned elementBytes) {
  bool isBlinded = level.blinders != 0;
  // A blinded level sends the mask's value and the inner product, and any other two coefficients for each row
  // bit.
  uint64_t elements = level.blinders + (isBlinded ? 2 : 2 * level.rowBits);
  return {.columns = level.queries * (columnBytes + (isBlinded ? saltBytes : 0)),
          .paths = pathDigests(level) * level.digestBytes,
          .combinations = level.digestBytes + sizeof(uint64_t) + elements * elementBytes};
}

unsigned OpeningPlan::blockBits() const {
  unsigned bits = 0;
  for (const Level& level : levels)
    bits += level.rowBits;
  return bits;
}

FixedBits OpeningPlan::security(const mpz_class& fieldSize, const mpz_class& candidates) const {
  // A round on a row bit also belongs to a sumcheck, of degree 2 at most.
  constexpr unsigned roundDegree = 2;
  FixedBits fieldBits = log2Below(fieldSize), bits = fieldBits;
  for (const Level& level : levels) {
    mpz_class folds = level.badFoldChallenges() + roundDegree * level.listSize() * candidates;
    bits = std::min({bits, level.querySecurity(), level.digestSecurity(),
                     fieldBits - log2Above(std::max(folds, level.badSamples()))});
  }
  return bits;
}

OpeningBytes OpeningPlan::bytes(unsigned entryBytes, unsigned elementBytes, bool isPublished) const {
  OpeningBytes sum;
  for (const Level& level : levels) {
    bool isFirst = &level == levels.data();
    unsigned furtherRows = (level.blinders != 0 ? 1 : 0) + (isFirst && carriesPad ? 1 : 0);
    sum +=
        levelBytes(level, level.rows() * (isFirst ? entryBytes : elementBytes) + furtherRows * elementBytes,
                   elementBytes);
    if (isFirst && isPublished)
      sum += {.columns = uint64_t{level.queries} * saltBytes, .paths = pathDigests(level) * wholeDigestBytes};
  }
  sum.combinations += levels.empty() ? 0 : levels.back().columns * elementBytes;
  return sum;
}

} // namespace spc::abi
