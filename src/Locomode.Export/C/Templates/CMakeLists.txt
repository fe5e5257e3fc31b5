# Written by 'locomode export'. Each model in this folder becomes a static library of its name:
#
#     add_subdirectory(THIS_FOLDER)
#     target_link_libraries(firmware PRIVATE NAME)
#
# Built by itself, the folder also has each model's self-test, for ctest, and the shared library that NAME.py loads.
cmake_minimum_required(VERSION 3.13...3.31)
project(locomode_models C)

set(standalone OFF)
if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR AND NOT CMAKE_CROSSCOMPILING)
  set(standalone ON)
  enable_testing()
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
endif()

file(GLOB selftests RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" CONFIGURE_DEPENDS "*_selftest.c")
foreach(selftest IN LISTS selftests)
  string(REGEX REPLACE "_selftest[.]c$" "" model "${selftest}")

  # CMake keeps a few names for itself, so a model called "test" is the library "test_model".
  string(REGEX REPLACE "^(all|clean|help|install|package|test)$" "\\1_model" library "${model}")
  add_library(${library} STATIC ${model}.c ${model}_selftest.c)
  target_include_directories(${library} PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
  target_compile_features(${library} PUBLIC c_std_99)
  if(NOT MSVC)
    target_link_libraries(${library} PUBLIC m)
  endif()

  if(standalone)
    string(TOUPPER "${model}" prefix)
    set_target_properties(${library} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    add_executable(${model}_selftest ${model}_selftest.c)
    target_compile_definitions(${model}_selftest PRIVATE ${prefix}_SELFTEST_MAIN)
    target_link_libraries(${model}_selftest PRIVATE ${library})
    add_test(NAME ${model}_selftest COMMAND ${model}_selftest)

    add_library(${model}_shared MODULE ${model}_shared.c)
    target_link_libraries(${model}_shared PRIVATE ${library})
    set_target_properties(${model}_shared PROPERTIES PREFIX "" SUFFIX ".so"
                          LIBRARY_OUTPUT_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
endforeach()
