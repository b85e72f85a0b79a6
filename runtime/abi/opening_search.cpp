#include "runtime/abi/opening_search.h"

#include "runtime/abi/first_opening_search.h"
#include "runtime/base/support/bits.h"

#include <algorithm>
#include <map>

// The search minimises the proof's bytes plus the prover's work, at a rate of exchange that the goal's favour
// sets. It tries each size of block. That fixes the length of the last u, and leaves the block's bits to be
// shared out among the levels as their row bits.
namespace spc::abi {
namespace {

/// Longer codes need fewer queries, but past this many lengths the saving no longer pays for the work.
constexpr unsigned codeLengthsTried = 9;
/// With fewer rows, a further level would not shrink the vector enough to pay for its queries. With more, two
/// levels are smaller.
constexpr unsigned leastLaterRowBits = 2, mostLaterRowBits = 6;
/// A u that is shorter than this is not worth a level.
constexpr uint64_t leastRecursiveColumns = 512;
/// A larger m would save less than 1% of the queries.
constexpr uint32_t leastMultiplicity = 4, mostMultiplicity = 128;
constexpr unsigned leastDigestBytes = 16;

// Work is in picoseconds of one Zen 5 core, roughly.
constexpr uint64_t workPerByte = 800, workPerLeaf = 45'000, workPerNonce = 15'000;
/// A later level first has each entry of its vector weighed by the queries before it.
constexpr uint64_t workPerByteOfU = 8'000;
/// The *usual* work is a codeword twice as long as the data, plus this much for the rest of a small proof.
constexpr uint64_t restOfASmallProof = 600'000'000;
/// Doubling the usual work must save this much of a small proof. A proof grows with the logarithm of the
/// work, and so does this.
uint64_t bytesWorthADoubling(const OpeningGoal& goal, uint64_t usualWork) {
  // A program on bits does less for each committed byte, so its commitment is a larger share of its time.
  uint64_t forSpeed = goal.field.isBinary ? 10'000 : 5000;
  return (goal.favour == Favour::Speed ? forSpeed : 1000) * std::bit_width(usualWork / restOfASmallProof);
}

/// Bytes of proof, times the usual work, so that all stays in integers.
using Price = __uint128_t;

/// What a level is for.
struct Role {
  unsigned entryBytes = 0;
  /// The mask and the pad, which are rows over E. A level with either is blinded.
  unsigned furtherRows = 0;
  /// Not zero for a commitment that is to be published.
  uint64_t openings = 0;

  bool carriesPad() const { return furtherRows == 2; }
};

struct Offer {
  std::vector<Level> levels;
  Price price = 0;
};
using BestOffer = std::optional<Offer>;

void keepCheaper(BestOffer& best, const BestOffer& first, const BestOffer& rest = Offer{}) {
  if (!first || !rest || (best && best->price <= first->price + rest->price))
    return;
  best = first;
  best->levels.insert(best->levels.end(), rest->levels.begin(), rest->levels.end());
  best->price += rest->price;
}

class LevelSearch {
public:
  /// A search that `mindsTheField` passes over a code that is too long for E to fold at the goal's level.
  LevelSearch(const OpeningGoal& goal, uint64_t dataBytes, bool mindsTheField)
      : goal_(goal), elementBytes_(goal.field.wordBytes() * goal.degree),
        mostCodeBits_(mostCodeBitsOver(goal.field)),
        usualWork_(2 * dataBytes * workPerByte + restOfASmallProof), mindsTheField_(mindsTheField),
        mostBadChallenges_(goal.extensionSize() >> goal.securityBits) {}

  /// The cheapest code for these rows and columns.
  BestOffer level(unsigned rowBits, uint64_t columns, const Role& role) const {
    BestOffer best;
    Level level{.rowBits = static_cast<uint8_t>(rowBits), .columns = columns, .digestBytes = digestBytes()};
    for (unsigned bits = ceilLog2(columns + 1), tried = 0; bits <= mostCodeBits_ && tried < codeLengthsTried;
         ++bits) {
      level.codeBits = bits;
      // The work only grows from here, and alone it already costs more.
      if (best && priceOfWork(workToCommit(level, role)) > best->price)
        break;
      BestOffer unique = offer(level, role);
      tried += unique ? 1 : 0;
      keepCheaper(best, unique);
      if (std::optional<Level> listed = withLists(level, role))
        keepCheaper(best, offer(*listed, role));
    }
    return best;
  }

  /// The cheapest way to fix a u of `lastColumns` * 2^bits entries, by levels that have that many row bits.
  const BestOffer& laterLevels(uint64_t lastColumns, unsigned bits) {
    auto [known, isNew] = laterLevels_.try_emplace({lastColumns, bits});
    BestOffer& best = known->second;
    if (!isNew)
      return best;
    if (bits == 0)
      return best = Offer{.price = priceOfBytes(lastColumns * elementBytes_)};
    uint64_t entries = lastColumns << bits;
    for (unsigned rowBits = leastLaterRowBits;
         rowBits <= std::min(bits, mostLaterRowBits) && entries >= leastRecursiveColumns; ++rowBits)
      if (const BestOffer& rest = laterLevels(lastColumns, bits - rowBits))
        keepCheaper(best, laterLevel(rowBits, entries >> rowBits), rest);
    return best;
  }

  /// For a u of 2^bits entries, of which the last level may send any share.
  BestOffer laterLevels(unsigned bits) {
    BestOffer best;
    for (unsigned lastBits = 0; lastBits <= bits; ++lastBits)
      keepCheaper(best, laterLevels(powerOfTwo(lastBits), bits - lastBits));
    return best;
  }

  uint8_t digestBytes() const {
    return std::clamp((2 * goal_.securityBits + 7) / 8, leastDigestBytes, wholeDigestBytes);
  }

private:
  Price priceOfBytes(uint64_t bytes) const { return Price{bytes} * usualWork_; }
  /// A user hardly notices a few per cent, but minds a doubling. So each part of the work gets dearer as it
  /// grows.
  Price priceOfWork(Price work) const {
    return (work + work * work / usualWork_) * bytesWorthADoubling(goal_, usualWork_);
  }

  uint64_t columnBytes(const Level& level, const Role& role) const {
    return level.rows() * role.entryBytes + uint64_t{role.furtherRows} * elementBytes_;
  }
  Price workToCommit(const Level& level, const Role& role) const {
    return Price{level.codeLength()} * (columnBytes(level, role) * workPerByte + workPerLeaf);
  }

  const BestOffer& laterLevel(unsigned rowBits, uint64_t columns) {
    auto [known, isNew] = laterLevel_.try_emplace({columns, rowBits});
    BestOffer& best = known->second;
    if (!isNew)
      return best;
    best = level(rowBits, columns, {.entryBytes = elementBytes_});
    if (best)
      best->price += priceOfWork(Price{columns << rowBits} * elementBytes_ * workPerByteOfU);
    return best;
  }

  /// With the largest m that E allows. That keeps half of E's room for the terms that the lists multiply.
  std::optional<Level> withLists(Level level, const Role& role) const {
    if (!goal_.allowsLists || role.openings != 0 || level.columns < 2)
      return std::nullopt;
    for (level.multiplicity = mostMultiplicity; level.multiplicity >= leastMultiplicity;
         level.multiplicity /= 2)
      if (2 * level.badFoldChallenges() <= mostBadChallenges_)
        return level;
    return std::nullopt;
  }

  BestOffer offer(Level level, const Role& role) const {
    if (mindsTheField_ && level.codeLength() + 2 >= mostBadChallenges_)
      return std::nullopt;
    if (role.openings != 0 ? !version1::choosePublishedQueries(goal_, level, role.openings)
                           : !chooseWorkAndQueries(level, role))
      return std::nullopt;
    OpeningBytes bytes = levelBytes(level, columnBytes(level, role), elementBytes_);
    // A published commitment's mask has paths of its own.
    return Offer{.levels = {level},
                 .price = priceOfBytes(bytes.total() + (role.openings != 0 ? bytes.paths : 0)) +
                          priceOfWork(workToCommit(level, role)) +
                          priceOfWork(Price{workPerNonce} << level.grindingBits)};
  }

  /// A further bit of work doubles the nonces to try, and saves one bit's share of the queries. Work never
  /// gives more than a quarter of the level.
  bool chooseWorkAndQueries(Level& level, const Role& role) const {
    unsigned most = goal_.securityBits / 4;
    level.grindingBits = most;
    if (!chooseQueries(level, role))
      return false;
    uint64_t bytes = levelBytes(level, columnBytes(level, role), elementBytes_).total();
    Price savedByABit = priceOfBytes(bytes) / std::max(goal_.securityBits - most, 1U);
    Level easier = level;
    for (easier.grindingBits = 0; easier.grindingBits < most &&
                                  priceOfWork(Price{workPerNonce} << easier.grindingBits) <= savedByABit;)
      ++easier.grindingBits;
    if (!chooseQueries(easier, role))
      return false;
    level = easier;
    return true;
  }

  /// The fewest queries that reach the goal, with a blinder for each.
  bool chooseQueries(Level& level, const Role& role) const {
    auto wanted = static_cast<__int128_t>(goal_.securityBits - level.grindingBits) * oneBit;
    // Zero if the code cannot take that many.
    auto bitsOf = [&](uint32_t queries) -> FixedBits {
      level.queries = queries;
      level.blinders = role.furtherRows == 0 ? 0 : queries + (role.carriesPad() ? 1 : 0);
      bool fits = queries <= std::min<uint64_t>(version1::mostQueries, level.codeLength() / 2) &&
                  level.messageLength() < level.codeLength() && level.closeAgreement() <= level.codeLength();
      return fits ? level.querySecurity() - level.grindingBits * oneBit : 0;
    };
    // Each query gives about as much as the others, so scaling the count soon gets there, or a little past.
    uint32_t queries = 1;
    for (FixedBits bits = 0; (bits = bitsOf(queries)) == 0 || bits < wanted;) {
      if (bits == 0)
        return false;
      queries = std::clamp<__int128_t>(wanted * queries / bits, queries + 1, version1::mostQueries + 1);
    }
    while (queries > 1 && bitsOf(queries - 1) >= std::max<__int128_t>(wanted, 1))
      --queries;
    bitsOf(queries);
    return true;
  }

  const OpeningGoal& goal_;
  unsigned elementBytes_, mostCodeBits_;
  uint64_t usualWork_;
  bool mindsTheField_;
  mpz_class mostBadChallenges_;
  std::map<std::pair<uint64_t, unsigned>, BestOffer> laterLevel_, laterLevels_;
};

/// Where E is too small for every code, the opening that falls short lets the caller say by how much.
template <class Find>
std::optional<OpeningPlan> cheapest(const OpeningGoal& goal, uint64_t dataBytes, const Find& find) {
  for (bool mindsTheField : {goal.fitsCodesToField, false}) {
    LevelSearch search(goal, dataBytes, mindsTheField);
    if (BestOffer best = find(search))
      return OpeningPlan{.levels = std::move(best->levels)};
  }
  return std::nullopt;
}

std::vector<OpeningPlan::Stretch> usedBlocks(const WitnessVector& vector, unsigned blockBits) {
  unsigned partsPerBlockBits = ceilLog2(vector.isUsed.size()) + blockBits - vector.bits;
  std::vector<OpeningPlan::Stretch> stretches;
  for (uint64_t part = 0; part < vector.isUsed.size(); ++part) {
    if (!vector.isUsed[part])
      continue;
    uint64_t block = part >> partsPerBlockBits;
    if (stretches.empty() || stretches.back().first + stretches.back().count < block)
      stretches.push_back({.first = block});
    stretches.back().count = block + 1 - stretches.back().first;
  }
  return stretches;
}

uint64_t blocksIn(const std::vector<OpeningPlan::Stretch>& stretches) {
  uint64_t blocks = 0;
  for (const OpeningPlan::Stretch& stretch : stretches)
    blocks += stretch.count;
  return blocks;
}

} // namespace

unsigned mostCodeBitsOver(const BaseField& field) {
  return std::min(field.isBinary ? field.bits() : field.twoAdicity(), mostCodeBits);
}

std::optional<OpeningPlan> planWitnessOpening(const OpeningGoal& goal, const WitnessVector& vector) {
  if (!goal.version.has(decisions::compactOpenings))
    return version1::planOpening(goal, vector.bits, goal.isHiding ? 1 : 0);
  Role role{.entryBytes = goal.field.wordBytes(), .furtherRows = goal.isHiding ? 2U : 0U};
  unsigned partBits = vector.bits - ceilLog2(vector.isUsed.size());
  uint64_t dataBytes = (blocksIn(usedBlocks(vector, partBits)) << partBits) * role.entryBytes;
  // The pad's row and its mask's count as data.
  dataBytes += 2 * vector.padSize * role.entryBytes * goal.degree;
  std::optional<OpeningPlan> plan = cheapest(goal, dataBytes, [&](LevelSearch& search) {
    BestOffer best;
    for (unsigned blockBits = partBits; blockBits <= vector.bits; ++blockBits) {
      uint64_t blocks = blocksIn(usedBlocks(vector, blockBits));
      for (unsigned rowBits = 0; rowBits <= std::min(blockBits, mostRowBits); ++rowBits) {
        // The pad is one row, so it may need more columns than the data.
        unsigned laterBits = blockBits - rowBits;
        uint64_t lastColumns = std::max(blocks, (vector.padSize + lowMask(laterBits)) >> laterBits);
        if (const BestOffer& rest = search.laterLevels(lastColumns, laterBits))
          keepCheaper(best, search.level(rowBits, lastColumns << laterBits, role), rest);
      }
    }
    return best;
  });
  if (plan) {
    plan->keptBlocks = usedBlocks(vector, plan->blockBits());
    plan->carriesPad = role.carriesPad();
  }
  return plan;
}

std::optional<OpeningPlan> planCommitment(const OpeningGoal& goal, unsigned bits, uint64_t openings) {
  if (!goal.version.has(decisions::compactOpenings))
    return version1::planOpening(goal, bits, openings);
  Role role{.entryBytes = goal.field.wordBytes(), .furtherRows = 1, .openings = openings};
  return cheapest(goal, powerOfTwo(bits) * role.entryBytes, [&](LevelSearch& search) {
    BestOffer best;
    for (unsigned rowBits = 0; rowBits <= std::min(bits, mostRowBits); ++rowBits)
      keepCheaper(best, search.level(rowBits, powerOfTwo(bits - rowBits), role),
                  search.laterLevels(bits - rowBits));
    return best;
  });
}

std::optional<OpeningPlan> planPublishedOpening(const OpeningGoal& goal, Level first) {
  if (!goal.version.has(decisions::compactOpenings))
    return version1::planPublishedOpening(goal, first);
  if (!version1::choosePublishedQueries(goal, first, 0))
    return std::nullopt;
  return cheapest(goal, first.rows() * first.columns * goal.field.wordBytes(), [&](LevelSearch& search) {
    first.digestBytes = search.digestBytes();
    BestOffer best;
    keepCheaper(best, Offer{.levels = {first}}, search.laterLevels(ceilLog2(first.columns)));
    return best;
  });
}

std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size) {
  if (!goal.version.has(decisions::compactOpenings))
    return version1::planPadOpening(goal, size);
  Role role{.entryBytes = goal.field.wordBytes() * goal.degree, .furtherRows = 1};
  return cheapest(goal, size * role.entryBytes,
                  [&](const LevelSearch& search) { return search.level(0, size, role); });
}

} // namespace spc::abi
