using System.CommandLine;
using System.CommandLine.Parsing;
using MultiFit.Text;

namespace MultiFit.Commands;

/// <summary>Parses a command line, and turns the first thing wrong with it into one message.</summary>
internal static class Arguments
{
    public static ParseResult Parse(Command root, IReadOnlyList<string> arguments)
    {
        // An argument that starts with @ is a name like any other, not a file of further arguments.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is { ClearsParseErrors: true })
            return parsed;

        Command command = parsed.CommandResult.Command;
        string help = $" See '{(command == root ? root.Name : $"{root.Name} {command.Name}")} --help'.";
        if (FirstUnknownFlag(parsed) is { } flag)
        {
            string suggestion = Spelling.Suggest(flag, command.Options.Concat(root.Options).Select(option => option.Name));
            throw new InputException($"There is no option '{flag}'.{(suggestion.Length > 0 ? suggestion : help)}");
        }

        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
            throw new InputException($"There is no command '{word}'.{Spelling.Suggest(word, command.Subcommands.Select(each => each.Name))}{help}");
        return parsed.Errors is [var error, ..] ? throw new InputException(error.Message + help) : parsed;
    }

    // The parser takes a mistyped flag for one more input.
    private static string? FirstUnknownFlag(ParseResult parsed)
    {
        IEnumerable<Token> positional = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        HashSet<string> loose = [.. positional.Select(token => token.Value), .. parsed.UnmatchedTokens];
        foreach (Token token in parsed.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
                break;
            if (token.Value is ['-', _, ..] && loose.Contains(token.Value))
                return token.Value.Split('=')[0];
        }

        return null;
    }
}
