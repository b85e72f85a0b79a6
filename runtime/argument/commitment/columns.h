#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/basis_values.h"
#include "runtime/argument/sumcheck/transcript.h"

// The queries of one level of an opening: the verifier reads some columns, and combines each one's entries.
namespace spc::argument {

/// What the verifier has of one level before it is opened. A leaf is a salt if the level is blinded, then the
/// column's entries plane by plane, and then its entry of each further row.
struct Roots {
  /// What is committed, for the reason of a refusal.
  std::string name;
  Over rowsOver = Over::Base;
  Digest rows{};
  /// A published commitment is older than the proof, so its one further row, the mask, has a tree of its own.
  std::optional<Digest> mask;
};

/// How a level's rows make up u.
struct Combination {
  /// The rows have the coefficients eq(rowPoint, r).
  Elements rowPoint;
  /// Of the further rows, which lie over E: rho for the mask, and then sigma for the pad.
  Elements further;
};

/// The code's basis at the points x_c of the opened columns, and what u(x_c) must be at each.
struct Queried {
  BasisValues basis;
  WritableTable values;
};

/// The caller must have received u or its root: a prover who knew the positions first could make a false u
/// agree at just those.
Queried queryColumns(Transcript& transcript, const abi::Level& level, const Roots& roots,
                     const Combination& combination);

} // namespace spc::argument
