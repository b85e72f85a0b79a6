#include "runtime/ipcp/verifier/verifier.h"

// The protocols for sum-product circuits of Chiesa, Forbes and Spooner, "A Zero Knowledge Sumcheck and its
// Applications": Theorems 8.11 and 8.12 without zero knowledge, and Theorems 9.1 and 9.2 with it.
//
// A vertex is a table V[x] = sum over s of combiner(its edges at (x, s)), and a claim gives the value of V's
// extension at a point. Each output and assert starts with a claim at a random point gamma. Then, for each
// vertex from the last to the first:
//
//     1. challenges alpha_j merge its claims into one claim on a sum, which VertexSum describes;
//     2. a sumcheck reduces that to the summand's value at one point;
//     3. the prover states each edge's value there, which is a claim on an earlier vertex or on an oracle;
//     4. the verifier computes the summand from those values, and compares.
//
// A false claim thus fails a check or leads to a false claim further down, and one on an oracle is checked by
// a query. All of that assumes that the oracles are polynomials, which the low-degree tests check last.
namespace spc::ipcp {
namespace {

/// Runs `checks`, and adds the place to a rejection.
void checkAt(const std::string& place, const std::function<void()>& checks) {
  try {
    checks();
  } catch (const Rejected& rejected) {
    throw Rejected(rejected.check, place);
  }
}

} // namespace

Verifier::Verifier(Statement statement, VerifierChannel& channel, VerifierOracle& oracle, Random& coins,
                   Trust trust)
    : statement_(std::move(statement)), protocol_(statement_.protocol), channel_(channel), oracle_(oracle),
      coins_(coins), trust_(trust) {}

void Verifier::verify(uint32_t repetition) {
  const Plan& plan = protocol_.plan;
  repetition_ = repetition;
  claims_.assign(plan.vertices.size(), {});
  channel_.beginSection("repetition " + std::to_string(repetition + 1));
  statement_.setChallenges(
      [&](const std::string& name, uint64_t count) { return channel_.challenges(name, count); });
  for (size_t id = plan.vertices.size(); id-- > 0;) {
    std::string place = "vertex " + plan.vertices[id].name;
    channel_.beginSection(place);
    checkAt(place, [&] { checkVertex(plan.vertices[id], std::move(claims_[id])); });
  }
  for (OracleId oracle = 0; oracle < plan.oracles.size() && trust_ == Trust::TestOracle; ++oracle) {
    channel_.beginSection("low-degree tests of " + plan.oracles[oracle].name);
    checkAt(plan.oracles[oracle].name, [&] { untrusted(oracle).test(); });
  }
}

void Verifier::checkVertex(const VertexPlan& vertex, Claims claims) {
  if (vertex.role != VertexPlan::Role::Inner)
    claims.push_back(rootClaim(statement_, vertex, channel_.challenges("gamma", vertex.layout.sets.size())));
  SPC_ASSERT(claims.size() == vertex.claims);
  if (vertex.method() == VertexPlan::Method::Curve)
    return checkOpenWitness(vertex, claims);
  if (vertex.method() == VertexPlan::Method::Direct)
    return checkDirectWitness(vertex, claims);
  Elements coefficients = channel_.challenges("alpha", claims.size());
  checkSum({statement_, vertex, std::move(claims), std::move(coefficients)});
}

void Verifier::checkSum(const VertexSum& sum) {
  const VertexPlan& vertex = sum.vertex;
  Claim last = reduceSum(sum);
  Element plain = sum.plainAt(
      last.point, [&](const Edge& edge) { return receiveEdge(edge, sum.project(edge, last.point)); });
  // The summand reads R at one point for each claim. A curve through them makes that a single query.
  Table restriction;
  if (vertex.randomiser)
    restriction = verifyRestriction(channel_, sum.randomiserCurve(last.point), reader(*vertex.randomiser));
  auto randomiser = [&](size_t j, const Point&) { return evaluate(restriction, protocol_.field.nth(j)); };
  // To get a false sum past this, the prover must have stated a false value for an edge.
  require(sum.randomise(last.point, plain, randomiser) == last.value, Check::Combiner);
}

Claim Verifier::reduceSum(const VertexSum& sum) {
  const VertexPlan& vertex = sum.vertex;
  if (vertex.method() == VertexPlan::Method::Plain)
    return verifySum(channel_, sum.variables(), sum.total(), Draw::Anywhere);
  if (vertex.method() == VertexPlan::Method::Weak)
    return verifyStatedWeakSum(channel_, sum.variables(), sum.total(), reader(*vertex.mask));
  return verifyStrongSum(channel_, sum.variables(), sum.total(),
                         {protocol_.hiding(), reader(*vertex.mask), reader(*vertex.auxiliary)});
}

// Step 4 of the protocol in the paper's Section 7. The oracle commits to the witness's randomised extension,
// so each claim is just an opening. The weak sumcheck will do: what it leaks are values of the commitment.
void Verifier::checkDirectWitness(const VertexPlan& vertex, const Claims& claims) {
  for (uint32_t j = 0; j < claims.size(); ++j) {
    Element auxiliaryTotal = channel_.receiveElement("z_2");
    verifyOpening(channel_,
                  {protocol_.hiding(), reader(vertex.edges[0].target), reader(*vertex.auxiliary + j)},
                  claims[j], auxiliaryTotal);
  }
}

// Without zero knowledge the oracle is the witness's extension. The curve passes through claim j's point at
// the parameter j, so the restriction must have the claimed value there.
void Verifier::checkOpenWitness(const VertexPlan& vertex, const Claims& claims) {
  Table restriction =
      verifyRestriction(channel_, witnessCurve(protocol_, vertex, claims), reader(vertex.edges[0].target));
  for (size_t j = 0; j < claims.size(); ++j)
    require(evaluate(restriction, protocol_.field.nth(j)) == claims[j].value, Check::Curve);
}

Element Verifier::receiveEdge(const Edge& edge, const Point& point) {
  const Plan& plan = protocol_.plan;
  bool isOracle = edge.to == Edge::To::Oracle;
  Element value = channel_.receiveElement(
      "h(" + (isOracle ? plan.oracles[edge.target].name : plan.vertices[edge.target].name) + ")");
  if (isOracle)
    require(reader(edge.target)(point) == value, Check::OracleValue);
  else
    claims_[edge.target].push_back({point, value});
  return value;
}

UntrustedOracle Verifier::untrusted(OracleId oracle) {
  return {protocol_.field, protocol_.oracleVariables(oracle),
          [this, oracle](const Line& line) { return oracle_.query(repetition_, oracle, line); }, coins_};
}

Reader Verifier::reader(OracleId oracle) {
  return [this, oracle](const Point& point) {
    return trust_ == Trust::TrustOracle
               ? oracle_.query(repetition_, oracle, Line::single(protocol_.field, point))[0]
               : untrusted(oracle).selfCorrect(point, protocol_.plan.correctionLines);
  };
}

} // namespace spc::ipcp
