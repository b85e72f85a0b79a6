#pragma once

#include <gmpxx.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace spc::load {

struct Data;
struct Member;
/// By pointer, because moving an mpq_class may throw, and a growing list would copy its items.
using Rational = std::shared_ptr<const mpq_class>;
using Integers = std::vector<int64_t>;
using BigIntegers = std::vector<mpz_class>;
using List = std::vector<Data>;
using Record = std::vector<Member>;

/// What a file holds. Integers and BigIntegers are lists too, kept compactly.
struct Data {
  std::variant<int64_t, Rational, std::string, Integers, BigIntegers, List, Record> value;
};

struct Member {
  std::string name;
  Data data;
};

/// Dimacs covers QDIMACS, and Bristol both Bristol Fashion and the older format. PlainCnf is DIMACS
/// without warnings of a weighted or projected count, or of a missing last 0.
enum class Format : uint8_t { Dimacs, PlainCnf, Bristol, R1cs, Json };

struct Warning {
  std::string place, message;
};

struct Loaded {
  Data data;
  std::vector<Warning> warnings;
};

/// Reads the bytes of the file `path`. Without a format, it tells one from the name and the content.
/// A broken file is a UserError that gives the place.
Loaded parse(std::string_view bytes, const std::string& path, std::optional<Format> format = {});

} // namespace spc::load
