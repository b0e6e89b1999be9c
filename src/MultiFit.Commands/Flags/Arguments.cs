using System.CommandLine;
using System.CommandLine.Parsing;
using MultiFit.Text;

namespace MultiFit.Commands.Flags;

/// <summary>Parses a command line, and turns the first thing wrong with it into one message.</summary>
internal static class Arguments
{
    public static ParseResult Parse(Command root, IReadOnlyList<string> arguments)
    {
        // An argument that starts with @ is a name like any other, not a file of further arguments.
        var plainly = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        ParseResult parsed = root.Parse(arguments, plainly);
        if (parsed.Action is { ClearsParseErrors: true })
            return parsed;

        // An address in any other place would be quoted by the error that followed, token and all.
        for (int i = 0; i < parsed.Tokens.Count; i++)
        {
            if (parsed.Tokens[i].Value.Contains("sc://", StringComparison.OrdinalIgnoreCase) && !IsRemoteValue(parsed, i))
                throw new InputException("A Spark Connect address goes after --remote, on the command line.");
        }

        Command command = parsed.CommandResult.Command;
        string help = $" See '{(command == root ? root.Name : $"{root.Name} {command.Name}")} --help'.";
        if (FirstUnknownFlag(parsed) is { } flag)
        {
            string suggestion = Spelling.Suggest(flag, command.Options.Concat(root.Options).Select(option => option.Name));
            throw new InputException($"There is no option '{flag}'.{(suggestion.Length > 0 ? suggestion : help)}");
        }

        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
        {
            string suggestion = Spelling.Suggest(word, command.Subcommands.Select(each => each.Name));
            throw new InputException($"There is no command '{word}'.{suggestion}{help}");
        }

        return parsed.Errors is [var error, ..] ? throw new InputException(error.Message + help) : parsed;
    }

    private static bool IsRemoteValue(ParseResult parsed, int token) =>
        token > 0 && parsed.Tokens[token - 1] is { Type: TokenType.Option, Value: "--remote" };

    // The parser takes a mistyped flag for one more input.
    private static string? FirstUnknownFlag(ParseResult parsed)
    {
        IEnumerable<ArgumentResult> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>();
        IEnumerable<Token> positional = arguments.SelectMany(argument => argument.Tokens);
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
