#pragma once

#include "runtime/base/support/buffer.h"
#include "runtime/base/support/errors.h"

#include <gmpxx.h>

#include <array>
#include <cstring>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>

/// Lists the members that `serialise` and `deserialise` carry.
#define SPC_MEMBERS(...)                                                                                     \
  auto members() { return std::tie(__VA_ARGS__); }                                                           \
  auto members() const { return std::tie(__VA_ARGS__); }

// The encoding in which the compiler hands a plan to the runtime of the same build. It never reads
// users' files.
namespace spc::abi {

template <class T>
concept Plain = std::is_arithmetic_v<T> || std::is_enum_v<T>;

class Encoder {
public:
  template <class T>
  void put(const T& value) {
    if constexpr (Plain<T>) {
      append(&value, sizeof value);
    } else if constexpr (std::is_same_v<T, mpz_class>) {
      put(value.get_str(16));
    } else if constexpr (requires { value.members(); }) {
      std::apply([&](const auto&... member) { (put(member), ...); }, value.members());
    } else if constexpr (requires { value.has_value(); }) {
      put(value.has_value());
      if (value)
        put(*value);
    } else {
      put(uint64_t{value.size()});
      if constexpr (Plain<typename T::value_type>)
        append(value.data(), value.size() * sizeof(typename T::value_type));
      else
        for (const auto& item : value)
          put(item);
    }
  }

  Bytes bytes;

private:
  void append(const void* data, size_t size);
};

class Decoder {
public:
  explicit Decoder(ByteSpan bytes) : rest_(bytes) {}

  template <class T>
  void get(T& value) {
    if constexpr (Plain<T>) {
      take(&value, sizeof value);
    } else if constexpr (std::is_same_v<T, mpz_class>) {
      value.set_str(next<std::string>(), 16);
    } else if constexpr (requires { value.members(); }) {
      std::apply([&](auto&... member) { (get(member), ...); }, value.members());
    } else if constexpr (requires { value.has_value(); }) {
      if (next<bool>())
        value = next<typename T::value_type>();
    } else {
      auto size = next<uint64_t>();
      if constexpr (requires { value.resize(size); })
        value.resize(size);
      if constexpr (Plain<typename T::value_type>)
        take(value.data(), value.size() * sizeof(typename T::value_type));
      else
        for (auto& item : value)
          get(item);
    }
  }

  template <class T>
  T next() {
    T value{};
    get(value);
    return value;
  }

private:
  void take(void* data, size_t size);
  ByteSpan rest_;
};

template <class T>
Bytes serialise(const T& value) {
  Encoder encoder;
  encoder.put(value);
  return std::move(encoder.bytes);
}

template <class T>
T deserialise(ByteSpan bytes) {
  return Decoder(bytes).next<T>();
}

} // namespace spc::abi
