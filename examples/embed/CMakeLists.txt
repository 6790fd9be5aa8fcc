cmake_minimum_required(VERSION 3.20)
project(embed C)

set(CRTMCU_URL
    ""
    CACHE STRING "A git URL to build crtmcu from, in place of an installed copy")
if(CRTMCU_URL)
  include(FetchContent)
  FetchContent_Declare(
    crtmcu
    GIT_REPOSITORY ${CRTMCU_URL}
    GIT_TAG main)
  FetchContent_MakeAvailable(crtmcu)
else()
  find_package(crtmcu 0.1 REQUIRED)
endif()

add_executable(embed embed.c)
target_link_libraries(embed crtmcu::shared)

add_executable(embed_static embed.c)
target_link_libraries(embed_static crtmcu::static)

add_executable(own_part own_part.c)
target_link_libraries(own_part crtmcu::shared)
