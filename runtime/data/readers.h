#pragma once

#include "runtime/data/reading.h"
#include "runtime/data/write.h"

// What each format's file gives to the table of formats. format.h says what the functions do.
namespace spc::data {

// delimited.cpp
FileShape readCsv(Reading& reading);
FileShape readTsv(Reading& reading);
FileShape readSpaced(Reading& reading);
void writeCsv(Writer& out, const OutputTable& output, const std::string& path);
void writeTsv(Writer& out, const OutputTable& output, const std::string& path);
void writeSpaced(Writer& out, const OutputTable& output, const std::string& path);

// npy.cpp
bool hasNpySignature(std::string_view start);
FileShape readNpy(Reading& reading);
void writeNpy(Writer& out, const OutputTable& output, const std::string& path);

// json.cpp
bool isJson(const Document& document);
FileShape readJson(Reading& reading);
void writeJson(Writer& out, const OutputTable& output, const std::string& path);
/// The members of a document that is one JSON object: each name with the view that holds its value.
std::vector<std::pair<std::string, std::string_view>> jsonMembers(const Document& document);

// matrix_market.cpp
bool isMatrixMarket(const Document& document);
FileShape readMatrixMarket(Reading& reading);
void writeMatrixMarket(Writer& out, const OutputTable& output, const std::string& path);

// wtns.cpp
bool hasWtnsSignature(std::string_view start);
FileShape readWtns(Reading& reading);

// bytes.cpp
FileShape readBytes(Reading& reading);
FileShape readHex(Reading& reading);
void writeBytes(Writer& out, const OutputTable& output, const std::string& path);
void writeHex(Writer& out, const OutputTable& output, const std::string& path);

// graph.cpp
FileShape readGraph(Reading& reading);

} // namespace spc::data
