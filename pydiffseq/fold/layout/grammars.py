"""The table of supported languages: each one's parser, and what a formatter may change in it.

The names in the table are node types of the language's tree-sitter grammar. They are written as
strings of words to keep the table short.
"""

from typing import NamedTuple


class Grammar(NamedTuple):
    """How to parse a language, and which of its punctuation is optional."""

    package: str  # follows `tree_sitter_` in the name of the module
    function: str = "language"  # the module's function that returns the grammar
    # Nodes in which a trailing comma is optional.
    lists: frozenset[str] = frozenset()
    # Nodes in which a trailing comma is optional only after two items or more.
    tuples: frozenset[str] = frozenset()
    # Nodes whose final semicolon is optional.
    statements: frozenset[str] = frozenset()
    # Nodes that take a whole expression, so that parentheses around it cannot affect precedence.
    slots: frozenset[str] = frozenset()
    # String nodes that mean the same in single and in double quotes.
    quoted: frozenset[str] = frozenset()
    # The nodes that indentation opens, in a language that nests by indentation.
    blocks: frozenset[str] = frozenset()
    has_preprocessor: bool = False

    @property
    def is_script(self) -> bool:
        """Whether this is JavaScript or TypeScript."""
        return self.package in ("javascript", "typescript")


def _nodes(names: str) -> frozenset[str]:
    return frozenset(names.split())


# The string-like literals of all the languages.
STRINGS = _nodes(
    "string string_literal raw_string_literal interpreted_string_literal verbatim_string_literal "
    "interpolated_string_expression template_string template_literal_type regex char_literal "
    "character_literal rune_literal system_lib_string string_value quoted_key "
    "single_quote_scalar double_quote_scalar block_scalar"
)
# Parentheses are never optional in C and C++, because any name may be a macro.
_C = Grammar("c", lists=_nodes("initializer_list enumerator_list"), has_preprocessor=True)
_CPP = _C._replace(package="cpp")
_JAVASCRIPT = Grammar(
    "javascript",
    lists=_nodes(
        "arguments formal_parameters array object array_pattern object_pattern named_imports "
        "export_clause enum_body type_parameters tuple_type"
    ),
    statements=_nodes(
        "expression_statement lexical_declaration variable_declaration return_statement "
        "throw_statement break_statement continue_statement import_statement export_statement "
        "do_statement type_alias_declaration"
    ),
    slots=_nodes(
        "variable_declarator assignment_expression augmented_assignment_expression arguments "
        "return_statement throw_statement array pair arrow_function jsx_expression"
    ),
    quoted=_nodes("string"),
)

# The keys are the names that `syntax.languages.language_of` gives.
GRAMMARS = {
    "c": _C,
    "c-header": _CPP,
    "cpp": _CPP,
    "csharp": Grammar(
        "c_sharp",
        lists=_nodes(
            "initializer_expression enum_member_declaration_list switch_expression "
            "anonymous_object_creation_expression collection_expression"
        ),
        slots=_nodes("variable_declarator return_statement"),
        has_preprocessor=True,
    ),
    "css": Grammar("css", statements=_nodes("declaration"), quoted=_nodes("string_value")),
    "go": Grammar(
        "go",
        lists=_nodes(
            "argument_list parameter_list literal_value type_arguments type_parameter_list"
        ),
        slots=_nodes("argument_list if_statement for_statement expression_switch_statement"),
    ),
    "java": Grammar(
        "java",
        lists=_nodes("array_initializer element_value_array_initializer enum_body"),
        slots=_nodes("variable_declarator return_statement argument_list"),
    ),
    "javascript": _JAVASCRIPT,
    "jsx": _JAVASCRIPT,
    "typescript": _JAVASCRIPT._replace(package="typescript", function="language_typescript"),
    "tsx": _JAVASCRIPT._replace(package="typescript", function="language_tsx"),
    "json": Grammar("json"),
    "jsonc": Grammar("json"),
    "python": Grammar(
        "python",
        lists=_nodes(
            "argument_list parameters list set dictionary list_pattern import_from_statement"
        ),
        tuples=_nodes("tuple tuple_pattern subscript type_parameter with_clause"),
        slots=_nodes(
            "assignment augmented_assignment return_statement assert_statement if_statement "
            "elif_clause while_statement for_statement argument_list keyword_argument pair list "
            "tuple set default_parameter typed_default_parameter type"
        ),
        quoted=_nodes("string"),
        blocks=_nodes("block"),
    ),
    "rust": Grammar(
        "rust",
        lists=_nodes(
            "arguments parameters type_parameters type_arguments use_list array_expression "
            "field_initializer_list field_declaration_list ordered_field_declaration_list "
            "enum_variant_list struct_pattern tuple_struct_pattern slice_pattern where_clause "
            "match_arm"
        ),
        tuples=_nodes("tuple_expression tuple_pattern tuple_type"),
        slots=_nodes("let_declaration arguments"),
    ),
    "toml": Grammar("toml", lists=_nodes("array"), quoted=_nodes("string quoted_key")),
    "yaml": Grammar(
        "yaml",
        lists=_nodes("flow_sequence flow_mapping"),
        quoted=_nodes("single_quote_scalar double_quote_scalar"),
        blocks=_nodes("block_mapping block_sequence"),
    ),
}
