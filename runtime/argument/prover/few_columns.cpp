#include "runtime/argument/prover/few_columns.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>
#include <mutex>

// Call the t blocks that are wanted *targets*. A transform's first log t passes are needed nearly whole, and
// leave the remainders of about t *cells*. A target's remainder is then a sum over the stretches of its
// cell's, which costs less than the other passes would.
//
// Those first passes only ever combine words that have the same place in their cells. So they are made on one
// tile of every cell at a time, which is added to the targets at once. The message is read once, and nothing
// as long as a piece is ever written.
namespace spc::argument {
namespace {

class Targets {
public:
  // Half a tile for each cell and each target still fits the second cache.
  Targets(const RowPolynomials& polynomials, std::span<const uint64_t> positions, unsigned leastBits)
      : polynomials_(polynomials), tileWords_(polynomials.tileWords() / 2),
        targetBits_(std::max(leastBits, ceilLog2(tileWords_ / polynomials.rows()))),
        targetWords_(polynomials.rows() << targetBits_) {
    SPC_ASSERT(targetBits_ <= polynomials.codeBits());
    for (uint64_t position : positions)
      if (targets_.empty() || targets_.back().number != position >> targetBits_)
        targets_.push_back({.number = position >> targetBits_});
    unsigned pieceBits = std::max(polynomials.cheapestPieceBits(), targetBits_);
    cellBits_ = std::clamp<unsigned>(polynomials.codeBits() - std::bit_width(targets_.size() / 2),
                                     targetBits_, pieceBits);
    cellsPerPiece_ = powerOfTwo(pieceBits - cellBits_);
    for (Target& target : targets_) {
      uint64_t cell = target.number >> (cellBits_ - targetBits_);
      if (pieces_.empty() || pieces_.back().number != cell / cellsPerPiece_)
        pieces_.push_back(polynomials.piece(pieceBits, cell / cellsPerPiece_));
      target.piece = pieces_.size() - 1;
      target.cell = cell % cellsPerPiece_;
      target.factors = polynomials.factorsOn(targetBits_, target.number, powerOfTwo(cellBits_));
      target.remainder = polynomials.newTable(targetWords_, Contents::Zero);
    }
  }

  void sumRemainders() {
    constexpr uint64_t stepsPerTask = 16;
    uint64_t stretches = powerOfTwo(cellBits_ - targetBits_), tiles = targetWords_ / tileWords_;
    std::mutex merging;
    parallelFor(
        targets_[0].remainder.planes() * tiles * stretches, stepsPerTask, [&](uint64_t begin, uint64_t end) {
          WritableTable cells(polynomials_.field(), Over::Base, cellsPerPiece_ * tileWords_, Contents::Any),
              sums(polynomials_.field(), Over::Base, targets_.size() * tileWords_, Contents::Any);
          for (uint64_t step = begin; step < end;) {
            unsigned plane = step / stretches / tiles;
            uint64_t place = step / stretches % tiles * tileWords_;
            sums.clear();
            for (uint64_t last = std::min(end, (step / stretches + 1) * stretches); step < last; ++step)
              addStretch(sums, cells, plane, step % stretches, place);
            std::lock_guard lock(merging);
            for (size_t i = 0; i < targets_.size(); ++i) {
              WritableTable tile = targets_[i].remainder.plane(plane).slice(place, tileWords_);
              add(tile, tile, sums.slice(i * tileWords_, tileWords_));
            }
          }
        });
  }

  void finish(const Codeword::Visit& visit) const {
    constexpr uint64_t targetsPerTask = 8;
    parallelFor(targets_.size(), targetsPerTask, [&](uint64_t begin, uint64_t end) {
      for (const Target& target : std::span(targets_).subspan(begin, end - begin)) {
        for (unsigned plane = 0; plane < target.remainder.planes(); ++plane)
          polynomials_.splitDown({.words = target.remainder.word(0, plane),
                                  .size = targetWords_,
                                  .bits = targetBits_,
                                  .first = target.number},
                                 0);
        visit(target.number << targetBits_, target.remainder);
      }
    });
  }

private:
  struct Target {
    uint64_t number = 0;
    /// Its piece among those that have a target, and its cell in that piece.
    uint64_t piece = 0, cell = 0;
    Table factors;
    WritableTable remainder;
  };

  /// Adds one stretch's share to the tile at `place` of every target.
  void addStretch(const WritableTable& sums, const WritableTable& cells, unsigned plane, uint64_t stretch,
                  uint64_t place) const {
    const abi::FieldOps& ops = polynomials_.field().ops();
    for (size_t i = 0; i < targets_.size(); ++i) {
      const Target& target = targets_[i];
      if (i == 0 || target.piece != targets_[i - 1].piece)
        writeCells(cells, pieces_[target.piece], plane, stretch * targetWords_ + place);
      uint8_t* sum = sums.word(i * tileWords_);
      ops.halfButterflies(sum, sum, cells.word(target.cell * tileWords_), target.factors.word(stretch),
                          tileWords_, ops.context);
    }
  }

  /// The tile at `place` of the remainder of every cell of a piece, side by side.
  void writeCells(const WritableTable& cells, const RowPolynomials::Piece& piece, unsigned plane,
                  uint64_t place) const {
    for (uint64_t cell = 0; cell < cellsPerPiece_; ++cell)
      polynomials_.writeRemainder(cells.word(cell * tileWords_), piece, plane,
                                  (cell * polynomials_.rows() << cellBits_) + place, tileWords_);
    polynomials_.splitDown(
        {.words = cells.word(0), .size = cells.size(), .bits = piece.bits, .first = piece.number}, cellBits_);
  }

  const RowPolynomials& polynomials_;
  uint64_t tileWords_;
  unsigned targetBits_, cellBits_ = 0;
  uint64_t targetWords_, cellsPerPiece_ = 1;
  std::vector<Target> targets_;
  std::vector<RowPolynomials::Piece> pieces_;
};

} // namespace

void encodeAround(const RowPolynomials& polynomials, std::span<const uint64_t> positions, unsigned leastBits,
                  const Codeword::Visit& visit) {
  if (positions.empty())
    return;
  Targets targets(polynomials, positions, leastBits);
  targets.sumRemainders();
  targets.finish(visit);
}

} // namespace spc::argument
