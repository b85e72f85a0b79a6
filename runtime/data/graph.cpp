#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/delimited_table.h"
#include "runtime/data/matrix_market.h"
#include "runtime/data/readers.h"
#include "runtime/data/sample.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

struct Graph {
  uint64_t vertices = 0;
  std::vector<std::pair<uint64_t, uint64_t>> edges;
};

/// Any weight but zero makes an edge.
bool makesEdge(const Document& document, const Number& weight, std::string_view place) {
  if (weight.kind == Number::Kind::Invalid)
    document.fail(place, "expected a weight, but found " + text::quote(place));
  return weight.kind != Number::Kind::Integer || weight.big || weight.small != 0;
}

Graph graphOfMatrix(const Document& document) {
  MatrixMarket matrix(document);
  FileShape shape = matrix.shape();
  if (shape.extents[0] != shape.extents[1])
    throw UserError("expected a graph's square matrix, but found " + shape.describe(), document.path);
  Graph graph{shape.extents[0]};
  matrix.forEachEntry([&](const MatrixMarket::Entry& entry) {
    if (makesEdge(document, matrix.valueOf(entry), entry.place))
      graph.edges.emplace_back(entry.row, entry.column);
  });
  return graph;
}

/// Lines of two vertices, with or without a weight. A first line of counts, `VERTICES`, `VERTICES EDGES`
/// or Matrix Market's `VERTICES VERTICES EDGES`, may stand above them.
class EdgeList {
public:
  /// An edge list does not say how many vertices have no edge, so `declared` may exceed what it names.
  EdgeList(Reading& reading, std::optional<uint64_t> declared)
      : reading_(reading), document_(reading.document()), graph_{declared.value_or(0)},
        limit_(std::min(declared.value_or(maxVertices), maxVertices)) {}

  Graph read() {
    RecordReader top(document_, document_.text, spaces, CommentRule::AnyMarked);
    while (top.next() && top.isComment()) {
    }
    std::string_view firstLine = top.record(), body = document_.text;
    readCounts(firstLine);
    bool isNamedMatrix = formatOfPath(document_.path) == formatNamed("mtx");
    bool hasCounts = !counts_.empty() && reading_.assumed[Trait::Header].value_or(isSizeLine(top));
    if (hasCounts) {
      body.remove_prefix(firstLine.data() + firstLine.size() - body.data());
      reading_.assumed.set(Trait::Header, false);
    }
    mayCountFromOne_ = hasCounts || isNamedMatrix;
    if (top.cells().size() > 2 && top.cells()[2].starts_with('{'))
      readWithAttributes(body);
    else
      readColumns(body);

    if (!hasCounts && counts_.size() == 2 && counts_[1] > 0 && counts_[1] + 1 == lines_ &&
        greatestBelowTop_ <= counts_[0])
      reading_.doubt(Trait::Header, firstLine,
                     "the first line is read as an edge, but may count the vertices and the edges");
    bool countsFit = hasCounts && (counts_.size() == 1 || counts_.back() == lines_) &&
                     greatest_ <= counts_[0] && counts_[0] <= maxVertices;
    bool startsAtOne =
        least_ > 0 && (isNamedMatrix || (countsFit && (counts_.size() == 3 || greatest_ == counts_[0])));
    for (auto& [from, to] : graph_.edges) {
      from -= startsAtOne;
      to -= startsAtOne;
    }
    graph_.vertices =
        std::max({graph_.vertices, countsFit ? counts_[0] : 0, lines_ == 0 ? 0 : greatest_ + !startsAtOne});
    return std::move(graph_);
  }

private:
  static constexpr uint64_t maxVertices = uint64_t{1} << 31;

  /// Leaves `counts_` empty unless the line is one to three plain numbers.
  void readCounts(std::string_view line) {
    constexpr std::string_view delimiters = " \t,;|";
    for (size_t start = 0, end = 0;
         (start = line.find_first_not_of(delimiters, end)) != std::string_view::npos;) {
      end = line.find_first_of(delimiters, start);
      std::optional<uint64_t> count = text::parseCount(line.substr(start, end - start));
      if (!count || counts_.size() == 3)
        return counts_.clear();
      counts_.push_back(*count);
    }
  }

  /// Whether the first line is that of a Matrix Market file without its banner. As an edge it would
  /// be a loop, which is dropped too.
  bool isSizeLine(RecordReader rest) const {
    if (counts_.size() != 3 || counts_[0] != counts_[1] || counts_[0] == 0 ||
        !reading_.origin.columns.empty())
      return false;
    uint64_t lines = 0;
    while (rest.next())
      lines += !rest.isComment();
    return lines == counts_[2];
  }

  uint64_t vertex(const Number& number, std::string_view cell) const {
    if (number.kind != Number::Kind::Integer || number.negative || number.big ||
        number.small >= limit_ + mayCountFromOne_)
      document_.fail(
          cell, fmt::format("expected a vertex from 0 to {}, but found {}", limit_ - 1, text::quote(cell)),
          lines_ == 0 && counts_.size() == 2 ? "help: if this line counts the vertices and edges, pass " +
                                                   reading_.howTo(Trait::Header, true)
                                             : "");
    return number.small;
  }

  void addLine(uint64_t from, uint64_t to, std::optional<std::string_view> weight) {
    least_ = std::min({least_, from, to});
    greatest_ = std::max({greatest_, from, to});
    if (lines_++ > 0)
      greatestBelowTop_ = std::max({greatestBelowTop_, from, to});
    if (!weight || makesEdge(document_, parseNumber(*weight, DecimalMark::Unknown), *weight))
      graph_.edges.emplace_back(from, to);
  }

  /// NetworkX writes `0 1 {'weight': 4}`.
  void readWithAttributes(std::string_view body) {
    constexpr std::string_view key = "'weight':";
    if (const std::string& picks = reading_.origin.columns;
        !picks.empty() && picks != "1,2" && picks != "2,1")
      throw UserError("an edge list with attributes has its vertices in columns 1 and 2", document_.path);
    for (RecordReader lines(document_, body, spaces, CommentRule::AnyMarked); lines.next();) {
      const std::vector<std::string_view>& cells = lines.cells();
      if (lines.isComment())
        continue;
      if (cells.size() < 3 || !cells[2].starts_with('{') || !cells.back().ends_with('}'))
        document_.fail(lines.record(), "expected two vertices and their attributes in braces");
      std::optional<std::string_view> weight;
      if (size_t at = lines.record().find(key);
          at != std::string_view::npos && reading_.origin.columns.empty()) {
        std::string_view value = lines.record().substr(at + key.size());
        value = value.substr(0, value.find_first_of(",})"));
        // NumPy's scalars show as `np.float64(4.0)`.
        weight = trim(value.substr(value.find('(') + 1));
      }
      auto vertexIn = [&](size_t cell) {
        return vertex(parseNumber(cells[cell], DecimalMark::Point), cells[cell]);
      };
      uint64_t from = vertexIn(0);
      addLine(from, vertexIn(1), weight);
    }
  }

  void readColumns(std::string_view body) {
    DelimitedTable table(reading_, body, std::nullopt, Content::Edges);
    bool isPicked = !reading_.origin.columns.empty(), hasWeights = table.width() == 3;
    if (table.width() != 2 && !(hasWeights && (isPicked || mayBeWeight(table.layout()))))
      refuseColumns(table);
    bool holdsOnlyBits = true;
    while (table.nextRow()) {
      uint64_t from = vertex(table.number(0), table.cell(0)), to = vertex(table.number(1), table.cell(1));
      addLine(from, to, hasWeights ? std::optional(table.cell(2)) : std::nullopt);
      holdsOnlyBits = holdsOnlyBits && hasWeights && greatest_ <= 1 && table.number(2).small <= 1;
    }
    // Three rows of three bits are an adjacency matrix: two vertices cannot have three edges.
    if (holdsOnlyBits && lines_ == 3 && !isPicked)
      refuseColumns(table);
  }

  /// Under a header such as `id,from,to`, the third column is something else.
  static bool mayBeWeight(const Layout& layout) {
    static constexpr std::string_view names[] = {"weight", "weights", "w",       "value",
                                                 "count",  "cost",    "distance"};
    return layout.names.empty() || std::ranges::count(names, foldName(layout.names[layout.picked[2]])) != 0;
  }

  [[noreturn]] void refuseColumns(const DelimitedTable& table) const {
    throw UserError(
        fmt::format("expected two vertices on each line of an edge list, but found {} column{}",
                    table.width(), table.width() == 1 ? "" : "s"),
        document_.path,
        counts_.size() == 1 && reading_.origin.columns.empty()
            ? "help: if the first line counts the vertices, pass " + reading_.howTo(Trait::Header, true)
            : fmt::format("help: an adjacency matrix is read without --format; from an edge list, pick the "
                          "vertices and any weight, as in {}:FROM,TO,WEIGHT",
                          text::printable(document_.path)));
  }

  Reading& reading_;
  const Document& document_;
  Graph graph_;
  uint64_t limit_;
  std::vector<uint64_t> counts_;
  bool mayCountFromOne_ = false;
  /// The lines read, and the range of their vertices.
  uint64_t lines_ = 0, least_ = UINT64_MAX, greatest_ = 0, greatestBelowTop_ = 0;
};

} // namespace

FileShape readGraph(Reading& reading) {
  const Document& document = reading.document();
  TableBuilder* builder = reading.builder;
  std::optional<uint64_t> declared;
  if (builder != nullptr && builder->spec().shape.size() == 2)
    declared = builder->spec().shape[0];
  Graph graph = isMatrixMarket(document) ? graphOfMatrix(document) : EdgeList(reading, declared).read();
  FileShape shape{{graph.vertices, graph.vertices}};
  if (builder == nullptr)
    return shape;
  builder->requireShape(shape, document.path);
  std::vector<uint64_t> positions;
  for (auto [from, to] : graph.edges)
    if (from != to)
      positions.insert(positions.end(), {from * graph.vertices + to, to * graph.vertices + from});
  std::ranges::sort(positions);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  for (uint64_t position : positions)
    if (!builder->set(position, false, 1))
      throw UserError(builder->refusal({Number::Kind::Integer}, "1"), document.path);
  return shape;
}

} // namespace spc::data
