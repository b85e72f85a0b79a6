#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/proving_channel.h"
#include "runtime/argument/sumcheck/round.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/tables/program.h"

#include <map>

// The prover's side of a sumcheck over the summand f(A_1, ..., A_k), where each *argument* A_i is
// multilinear. The round on the bit X needs
//
//     q(X) = sum over the lower bits x of f(A_1(X, x), ..., A_k(X, x)).
//
// As A_i(X, x) = A_i(0, x) + X (A_i(1, x) - A_i(0, x)), one pass over the tables gives q at d + 1 sample
// points, and interpolation gives its coefficients. The challenge then halves each table, so the whole takes
// linear time (Thaler, "Time-Optimal Interactive Proofs for Circuit Evaluation").
//
// The first challenge moves the tables from F into E, where products cost several times more. So the first
// pass may sum over a *grid* of sample points in the highest two or three bits, and answer that many rounds
// from the grid alone (Bagad, Dao, Domb and Thaler, "Speeding Up Sum-Check Proving").
namespace spc::argument {

class SamplePoints;
/// By degree, and whether the combiner is homogeneous.
using KnownPoints = std::map<std::pair<uint32_t, bool>, SamplePoints>;

struct RoundsSetup {
  const Field* field = nullptr;
  /// Reduce kernels, for the arguments as given and for varying ones over E.
  abi::Kernel firstKernel = nullptr, laterKernel = nullptr;
  /// May be null. See abi::StepSchedule.
  abi::Kernel slopeKernel = nullptr;
  /// May be null too. Its functions are the program's.
  const abi::IntegerGrid* integerGrid = nullptr;
  const Program* program = nullptr;
  const void* constants = nullptr;
  /// Of the rounds, which bind the bits of `mask` from the highest down.
  std::vector<uint32_t> degrees;
  uint64_t mask = 0;
  /// The sum has the weights eq(point, x) on these bits.
  uint64_t weighted = 0;
  /// The kernels take those weights as a last argument. Otherwise some argument lacks those bits.
  bool passesWeights = false;
  Elements point;
  bool isHomogeneous = false, usesExtensionPoints = false;
  /// Working sample points out costs more than a short sumcheck does, so many can keep theirs here.
  KnownPoints* knownPoints = nullptr;
};

/// The points at which a round's polynomial is evaluated: 0, 1, 2, ... or as many elements of E. If
/// the combiner is homogeneous, the last is infinity, whose value is the top coefficient c. The polynomial
/// is then p + c N, where p interpolates the finite points' values and N vanishes on those points.
class SamplePoints {
public:
  SamplePoints(const RoundsSetup& setup, uint32_t degree);

  uint32_t degree() const { return degree_; }
  bool isFinite(uint32_t index) const { return index < finite_.size(); }
  const Element& operator[](uint32_t index) const { return finite_.elements()[index]; }

  Elements coefficients(const Elements& values) const;
  /// By which the values are multiplied to give the polynomial at r.
  Elements weightsAt(const Element& r) const;

private:
  uint32_t degree_;
  PointSet finite_;
};

/// Queues the coefficients that the round does not leave out.
void sayPolynomial(ProvingChannel& channel, const Round& round, const Elements& coefficients);

/// The prover of one sumcheck. A pass over the tables can serve several rounds, by evaluating on a
/// grid in their variables.
class Rounds {
public:
  explicit Rounds(RoundsSetup setup) : setup_(std::move(setup)), unbound_(setup_.mask) {}
  virtual ~Rounds() = default;

  /// The round's polynomial, as its coefficients. It takes less work if what it must sum to is known.
  virtual Elements polynomial(const Round& round, const std::optional<Element>& claim);
  /// Queues the round's message.
  void say(ProvingChannel& channel, const Round& round, const Told& claim);
  virtual void bind(const Element& challenge);
  /// Each argument's value once all bits are bound.
  virtual Elements finalValues() = 0;

protected:
  /// How many rounds the next pass should serve.
  virtual unsigned roundsAtOnce() const { return 1; }
  /// The sums over the lower bits, at each grid point for the highest `count` unbound bits. The
  /// highest bit's index is the most significant. With `skipsOne`, index 1 may be left out.
  virtual Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) = 0;
  /// Sets the highest unbound bit.
  virtual void fold(const Element& challenge) = 0;

  const Field& field() const { return *setup_.field; }
  size_t roundsDone() const { return setup_.degrees.size() - std::popcount(unbound_); }

  RoundsSetup setup_;
  uint64_t unbound_;

private:
  const SamplePoints& pointsFor(uint32_t degree);
  Elements valuesFromGrid() const;

  KnownPoints ownPoints_;
  const SamplePoints* points_ = nullptr;
  Elements grid_;
  unsigned gridRounds_ = 0;
};

} // namespace spc::argument
