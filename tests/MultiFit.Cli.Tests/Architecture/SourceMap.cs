using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace MultiFit.Cli.Tests;

/// <summary>A type as its source declares it. <paramref name="Folder"/> is written like a namespace.</summary>
internal sealed record Declaration(string Project, string Folder, string Namespace, string Name, bool IsPublic);

/// <summary>Which folder each of the product's types is in, and which types each uses.</summary>
internal static partial class SourceMap
{
    /// <summary>The projects, each of which may use only those before it.</summary>
    public static string[] Layers { get; } =
    [
        "MultiFit", "MultiFit.Tables", "MultiFit.IO", "MultiFit.Report", "MultiFit.Spark", "MultiFit.Spark.Connect",
        "MultiFit.Commands", "MultiFit.Cli",
    ];

    public static IReadOnlyList<Declaration> Declarations { get; } = [.. Layers.SelectMany(DeclarationsIn)];

    /// <summary>Each use of one of our types by another, from the compiled code.</summary>
    public static IReadOnlyList<(Declaration User, Declaration Used)> Uses { get; } = FindUses();

    public static IEnumerable<string> FilesIn(string folder) =>
        Directory.EnumerateFiles(Repository.File(folder), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Any(name => name is "obj" or "bin" or "node_modules"));

    public static string[] ReferencesOf(string project) =>
        [.. Assembly.Load(project).GetReferencedAssemblies().Select(reference => reference.Name!)];

    public static IEnumerable<string> FriendsOf(string project) => Assembly.Load(project)
        .GetCustomAttributes<System.Runtime.CompilerServices.InternalsVisibleToAttribute>()
        .Select(friend => friend.AssemblyName);

    private static IEnumerable<Declaration> DeclarationsIn(string project)
    {
        foreach (string file in FilesIn($"src/{project}"))
        {
            string text = File.ReadAllText(file);
            string folder = Path.GetRelativePath(Repository.File("src"), Path.GetDirectoryName(file)!);
            string space = NamespaceLine().Match(text).Groups[1].Value;
            foreach (Match type in TypeLine().Matches(text))
            {
                bool isPublic = type.Groups["access"].Value == "public";
                string name = type.Groups["name"].Value;
                yield return new(project, folder.Replace(Path.DirectorySeparatorChar, '.'), space, name, isPublic);
            }
        }
    }

    private static List<(Declaration, Declaration)> FindUses()
    {
        ILookup<string, Declaration> byName = Declarations.ToLookup(type => $"{type.Namespace}.{type.Name}");

        // A nested or generic type is named like Outer+Inner or List`1.
        Declaration? Find(IType type) =>
            type.IsGenericParameter ? null : byName[type.FullName.Split('+', '`', '/', '[', '&')[0]].FirstOrDefault();

        Architecture compiled = new ArchLoader().LoadAssemblies([.. Layers.Select(Assembly.Load)]).Build();
        var uses = new HashSet<(Declaration, Declaration)>();
        foreach (IType type in compiled.Types)
        {
            if (Find(type) is not { } user)
                continue;
            IEnumerable<Declaration> used = type.Dependencies.Select(use => Find(use.Target)).OfType<Declaration>();
            uses.UnionWith(used.Select(each => (user, each)));
        }

        return [.. uses];
    }

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(
        @"^(?<access>public|internal) [a-z ]*?(?:class|record struct|record|struct|enum|interface) (?<name>[A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex TypeLine();
}
