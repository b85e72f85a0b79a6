#include "runtime/argument/prover/integer_grid.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

#include <mutex>

namespace spc::argument {
namespace {

class IntegerPass {
public:
  IntegerPass(const RoundsSetup& setup, const std::vector<Table>& tables, const SamplePoints& points)
      : setup_(setup), field_(*setup.field), grid_(*setup.integerGrid), tables_(tables),
        rest_(lowestBits(setup.mask, std::popcount(setup.mask) - grid_.rounds)),
        size_(powerOfTwo(std::popcount(rest_))),
        lanes_(std::min(size_, powerOfTwo(abi::IntegerGrid::mostLaneBits))) {
    for (unsigned round = 0; round < grid_.rounds; ++round)
      cells_ *= points.degree() + 1;
  }

  Elements plainSums() const {
    std::vector<mpz_class> totals(cells_);
    std::mutex merging;
    parallelFor(size_ / lanes_, grainBlocks, [&](uint64_t begin, uint64_t end) {
      // The sums of a block's low and high halves, which no number of blocks that fits memory overflows.
      std::vector<int64_t> sums(cells_), lows(cells_), highs(cells_);
      std::vector<const uint8_t*> blocks(tables_.size());
      for (uint64_t block = begin; block < end; ++block) {
        evaluate(block, blocks, sums.data());
        for (uint64_t cell = 0; cell < cells_; ++cell) {
          lows[cell] += sums[cell] & UINT32_MAX;
          highs[cell] += sums[cell] >> 32;
        }
      }
      std::lock_guard lock(merging);
      for (uint64_t cell = 0; cell < cells_; ++cell)
        totals[cell] += (mpz_class(highs[cell]) << 32) + lows[cell];
    });
    Elements images;
    for (const mpz_class& total : totals)
      images.push_back(field_.fromSpelling(field_.spec().base.fromInteger(total)));
    return images;
  }

  Elements weightedSums() const {
    Table ofDigits = weightedDigits();
    // On each bit that has weights they add up to one, and on the others to two.
    Element ofLeast = field_.fromInteger(grid_.least) *
                      field_.fromInteger(int64_t{1} << std::popcount(rest_ & ~setup_.weighted));
    Element radix = field_.fromInteger(int64_t{1} << abi::IntegerGrid::digitBits);
    Elements sums;
    for (uint64_t cell = 0; cell < cells_; ++cell) {
      Element sum = field_.zero();
      for (unsigned digit = grid_.digits; digit-- != 0;)
        sum = sum * radix + ofDigits[cell * grid_.digits + digit];
      sums.push_back(sum * field_.storingFactor() + ofLeast);
    }
    return sums;
  }

private:
  static constexpr uint64_t grainBlocks = 8;

  void evaluate(uint64_t block, std::vector<const uint8_t*>& blocks, void* out) const {
    for (size_t index = 0; index < tables_.size(); ++index)
      blocks[index] = tables_[index].entry(block * lanes_);
    setup_.program->function<abi::IntegerGrid::Function>(grid_.function)(out, blocks.data(), size_, lanes_);
  }

  /// By cell and then by digit.
  Table weightedDigits() const {
    uint64_t inBlock = lowestBits(rest_, ceilLog2(lanes_)), count = cells_ * grid_.digits;
    Table blockWeights = equalityTable(field_, setup_.point, rest_ & ~inBlock, ~setup_.weighted),
          laneWeights = equalityTable(field_, setup_.point, inBlock, ~setup_.weighted);
    auto dot = setup_.program->function<abi::Kernel>(grid_.dot);
    WritableTable total(field_, Over::Extension, count);
    std::mutex merging;
    parallelFor(size_ / lanes_, grainBlocks, [&](uint64_t begin, uint64_t end) {
      constexpr uint64_t apart = abi::IntegerGrid::digitBytesApart;
      WritableBuffer digits(count * apart, Contents::Any);
      WritableTable sums(field_, Over::Extension, count), ofBlock(field_, Over::Extension, count);
      std::vector<const uint8_t*> blocks(tables_.size());
      for (uint64_t block = begin; block < end; ++block) {
        evaluate(block, blocks, digits.data());
        for (uint64_t index = 0; index < count; ++index)
          field_.run(dot, ofBlock.stream(index), {laneWeights.stream(), {digits.data() + index * apart}},
                     lanes_);
        addScaled(sums, blockWeights[block], ofBlock);
      }
      std::lock_guard lock(merging);
      add(total, total, sums);
    });
    return total;
  }

  const RoundsSetup& setup_;
  const Field& field_;
  const abi::IntegerGrid& grid_;
  const std::vector<Table>& tables_;
  /// The bits below the grid's, and how many entries they have.
  uint64_t rest_, size_;
  uint64_t lanes_, cells_ = 1;
};

} // namespace

Elements sumOnIntegers(const RoundsSetup& setup, const std::vector<Table>& tables,
                       const SamplePoints& points) {
  IntegerPass pass(setup, tables, points);
  return setup.integerGrid->digits == 0 ? pass.plainSums() : pass.weightedSums();
}

} // namespace spc::argument
