#pragma once

// A program that prints tables has a second Image, which can only evaluate. It takes the same inputs, and its
// outputs are those tables. The name of each is the text to print, with a mark where the entries go. Its
// asserts are those that the arguments of `print` make.
namespace spc::abi {

constexpr const char* printedImageSymbol = "spc_printed_image";
constexpr char printedTable = '\0';
/// Leads the report of such an assert that is false.
constexpr const char* printedInVain = "a printed value may be arbitrary: ";

} // namespace spc::abi
