"""Makes the template in po/, brings each language's file up to it, and says what is left to translate."""

from .catalogues import TEMPLATE, languages, read, template, write

if __name__ == "__main__":
    texts = template()
    write(texts, TEMPLATE)
    for file in languages():
        catalogue = read(file)
        catalogue.update(texts, update_creation_date=False)
        write(catalogue, file)
        left = [
            each
            for each in catalogue
            if each.id and (each.fuzzy or not each.string or "" in tuple(each.string))
        ]
        print(f"{file.name}: {len(left)} of {len(catalogue)} texts are left to translate")
